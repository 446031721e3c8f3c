import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { Folder, lastRun, REPOSITORY } from '#testing';

// Nx's protocol for a self-hosted cache: PUT and GET /v1/cache/<hash>.
const SERVER = `
  const entries = new Map();
  const server = require('http').createServer(async (request, response) => {
    if (request.method === 'PUT') entries.set(request.url, await require('stream/consumers').buffer(request));
    const body = request.method === 'GET' ? entries.get(request.url) : '';
    response.writeHead(body === undefined ? 404 : 200, { 'content-type': 'application/octet-stream' }).end(body);
  });
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

test('a second clone gets every gate from a shared remote cache, with its reports', async () => {
  // Nx is run synchronously, so the server needs a process of its own.
  const server = spawn(process.execPath, ['-e', SERVER]);
  try {
    const [port] = await once(server.stdout, 'data');
    const origin = new Folder();
    fs.cpSync(`${REPOSITORY}/examples/shop`, origin.root, { recursive: true });
    // Every gate still runs, but not the compilers, which other tests cover.
    const checks = {
      lint: 'node --version',
      typecheck: 'off',
      format: 'off',
      imports: 'off',
      unit: 'off',
    };
    origin.commit({
      '.gates/config.yaml': JSON.stringify({ gates: { 'verify-code': { checks } } }),
    });

    const [first, second] = [new Folder(), new Folder()].map((clone) => {
      clone.git('clone', origin.root, '.');
      clone.env.NX_SELF_HOSTED_REMOTE_CACHE_SERVER = `http://127.0.0.1:${String(port).trim()}`;
      clone.env.NO_PROXY = '127.0.0.1';
      const { status, output } = clone.linkPackages().nx('run-many', '-t', 'verify');
      expect({ status, output }).toMatchObject({ status: 0 });
      return clone;
    });

    expect(new Set(Object.values(lastRun(first)))).toEqual(new Set(['passed']));
    expect(new Set(Object.values(lastRun(second)))).toEqual(new Set(['cached']));
    const reports = fs
      .readdirSync(first.path('.gates/reports'), { recursive: true })
      .filter((file) => /(?<!last-run)\.json$/.test(file));
    expect(reports).toHaveLength(Object.keys(lastRun(first)).length);
    for (const file of reports)
      expect(second.read(`.gates/reports/${file}`)).toBe(first.read(`.gates/reports/${file}`));
    expect(second.report('report').verdict).toBe('MERGE_READY');
  } finally {
    server.kill();
  }
});
