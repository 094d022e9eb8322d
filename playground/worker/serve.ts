import type { Exchanges, FromWorker, JobName, ToWorker } from '../messages.js';

// A worker's globals. The rest of this folder needs none, so it is checked with the library.
declare function postMessage(message: FromWorker): void;
declare function addEventListener(type: 'message', listener: (event: { data: ToWorker }) => void): void;

type Handlers = {
  [J in JobName]?: (
    request: Exchanges[J]['request'],
    reply: (reply: Exchanges[J]['reply']) => void,
    signal: AbortSignal,
  ) => void | Promise<void>;
};

/** Answers the page's requests. What a handler throws is told to the page. */
export function serve(handlers: Handlers): void {
  let controller = new AbortController();
  addEventListener('message', async ({ data }) => {
    if (data === 'stop') {
      controller.abort();
      controller = new AbortController();
      return;
    }
    const { id, job, request } = data;
    try {
      await handlers[job]!(request as never, (reply: unknown) => postMessage({ id, reply }), controller.signal);
      postMessage({ id });
    } catch (error) {
      postMessage({ id, error: error instanceof Error ? error.message : String(error) });
    }
  });
}
