import { createServer } from 'node:http';
import { quote } from './quote';

function log(message: string): void {
  console.log(JSON.stringify({ level: 'info', time: new Date(), message }));
}

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  if (pathname === '/healthz') {
    response.end();
    return;
  }
  if (pathname !== '/v1/quote') {
    response.writeHead(404).end();
    return;
  }
  const { status, ...body } = quote(
    searchParams.get('sku') ?? '',
    Number(searchParams.get('quantity')),
  );
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});

server.listen(Number(process.env.PORT ?? 3000), () => log('listening'));
process.on('SIGTERM', () => server.close(() => log('stopped')));
