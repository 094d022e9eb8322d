import {
  ErrorCodes,
  Message,
  ResponseError,
  createConnection,
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import manifest from '../../package.json' with { type: 'json' };

/** The library has no way to refuse a request unseen, so one that comes out of turn is sent on under this name. */
const OUT_OF_TURN = 'wgram/outOfTurn';

export interface Service {
  readonly capabilities: ServerCapabilities;
  /** After this it sends nothing more. */
  stop(): void;
}

/** Speaks on standard input and output until `exit`. Between `initialize` and `shutdown`, the service answers. */
export function listen(serve: (connection: Connection, client: InitializeParams) => Service): void {
  let service: Service | undefined;
  let isShutDown = false;
  const refusalOf = (method: string): ResponseError | undefined => {
    if (method === 'exit') return undefined;
    if (isShutDown) return new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    if (method === 'initialize')
      return service && new ResponseError(ErrorCodes.InvalidRequest, 'The server is initialized already.');
    return service ? undefined : new ResponseError(ErrorCodes.ServerNotInitialized, 'Send initialize first.');
  };

  const connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isNotification(message) && refusalOf(message.method)) return;
        const refusal = Message.isRequest(message) && refusalOf(message.method);
        return next(refusal ? ({ ...message, method: OUT_OF_TURN, params: { refusal } } as Message) : message);
      },
    },
  });
  connection.onRequest(OUT_OF_TURN, ({ refusal }: { refusal: ResponseError }) => refusal);
  connection.onInitialize((client) => {
    service = serve(connection, client);
    return { capabilities: service.capabilities, serverInfo: { name: 'wgram', version: manifest.version } };
  });
  connection.onShutdown(() => {
    isShutDown = true;
    service!.stop();
  });
  connection.listen();
}
