import { type OutgoingHttpHeaders, type ServerResponse, STATUS_CODES } from 'node:http';

/** Answers with a status and its name. `detail` is for what the visitor may read. */
export function respondPlain(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders = {},
  detail = '',
): void {
  if (response.headersSent) {
    response.destroy();
    return;
  }
  response.writeHead(status, {
    'content-type': 'text/plain; charset=utf-8',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
    ...(status === 503 ? { 'retry-after': '5' } : {}),
    ...headers,
  });
  response.end(`${status} ${STATUS_CODES[status] ?? ''}\n${detail && `\n${detail}\n`}`);
}

/** Closing the connection spares reading a body that nobody wants. */
export const refuseBody = (response: ServerResponse, status: number, detail = ''): void =>
  respondPlain(response, status, { connection: 'close' }, detail);
