// node bench/typing.js GRAMMAR FILE EDITS: opens a program in the language server, and edits it so many times.
// Each edit waits for the faults of the one before. It prints how many the last text has.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createProtocolConnection } from 'vscode-languageserver/node';

const [grammar, file, edits] = process.argv.slice(2);
const uri = 'untitled:program';
const server = spawn(process.execPath, ['dist/cli/wgram.js', 'lsp', '--stdio', '--language', grammar]);
const connection = createProtocolConnection(server.stdout, server.stdin);
connection.listen();

function faultsAfter(method, params) {
  return new Promise((resolve) => {
    connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => resolve(diagnostics));
    void connection.sendNotification(`textDocument/${method}`, params);
  });
}

await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
const text = readFileSync(file, 'utf8');
let faults = await faultsAfter('didOpen', { textDocument: { uri, languageId: '', version: 0, text } });
for (let version = 1; version <= Number(edits); version++) {
  const contentChanges = [{ text: ' '.repeat(version) + text }];
  faults = await faultsAfter('didChange', { textDocument: { uri, version }, contentChanges });
}
console.log(faults.length);
await connection.sendRequest('shutdown');
await Promise.all([once(server, 'exit'), connection.sendNotification('exit')]);
