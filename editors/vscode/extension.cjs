const { window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = async () => {
  const command = workspace.getConfiguration('wgrammar').get('command');
  // On Windows npm installs a command as a batch file, which only a shell can start.
  const shell = process.platform === 'win32';
  client = new LanguageClient(
    'wgrammar',
    {
      command: shell && command.includes(' ') ? `"${command}"` : command,
      args: ['lsp', '--stdio'],
      options: { shell },
    },
    { documentSelector: ['wg', 'ag', 'eag'].map((language) => ({ language })) },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`${command} did not start. Install it, or give its path in the setting wgrammar.command.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
