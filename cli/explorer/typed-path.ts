import { homedir } from 'node:os';

/** The file that a person names in a prompt, where no shell has trimmed the name or put their home for `~`. */
export function typedPath(typed: string): string {
  const path = typed.trim();
  // To the commands `-` is standard input, which the explorer needs for its keys.
  return path === '-' ? './-' : path.replace(/^~(?=$|[/\\])/, () => homedir());
}
