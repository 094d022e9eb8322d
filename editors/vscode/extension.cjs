const { window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

const NOTATIONS = ['wg', 'ag', 'eag'];
// On Windows npm installs a command as a batch file, which only a shell can start.
const shell = process.platform === 'win32';

const clients = [];

/** That shell has no way to quote these two characters. */
function quoted(word) {
  if (shell && /["%]/.test(word)) throw new Error(`${word} has a " or a %`);
  return shell && /[^\w.\\/:-]/.test(word) ? `"${word}"` : word;
}

async function serve(name, documentSelector, ...args) {
  const command = workspace.getConfiguration('wgrammar').get('command');
  try {
    const server = { command: quoted(command), args: ['lsp', '--stdio', ...args].map(quoted), options: { shell } };
    const client = new LanguageClient(name, server, { documentSelector });
    clients.push(client);
    await client.start();
  } catch (error) {
    window.showErrorMessage(
      `${name} did not start (${error.message}). Check the settings wgrammar.command and wgrammar.languages.`,
    );
  }
}

exports.activate = ({ subscriptions }) => {
  for (const [pattern, grammar] of Object.entries(workspace.getConfiguration('wgrammar').get('languages')))
    serve(`wgrammar: ${grammar}`, [{ pattern }], '--language', grammar);

  // The extension wakes in every window, but the server of grammars waits for the first of them.
  let grammars;
  const selector = NOTATIONS.map((language) => ({ language }));
  const notice = ({ languageId }) => NOTATIONS.includes(languageId) && (grammars ??= serve('wgrammar', selector));
  workspace.textDocuments.forEach(notice);
  subscriptions.push(workspace.onDidOpenTextDocument(notice));
};

exports.deactivate = () => Promise.all(clients.filter((client) => client.isRunning()).map((client) => client.stop()));
