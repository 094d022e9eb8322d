import { button, byId } from './dom.js';

/** A line above the panes. It stays until it is closed, or another takes its place. With no message, closes it. */
export function notify(...message: (string | Node)[]): void {
  const close = Object.assign(
    button('close', () => notify(), '×'),
    { ariaLabel: 'Close' },
  );
  byId('notice').replaceChildren(...(message.length > 0 ? [...message, close] : []));
}

/** Runs an action of the user's, and tells why it failed. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    notify((error as Error).message);
  }
}
