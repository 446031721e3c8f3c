import { createServer } from 'node:http';
import { quote } from './quote';

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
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

server.listen(Number(process.env.PORT ?? 3000));
