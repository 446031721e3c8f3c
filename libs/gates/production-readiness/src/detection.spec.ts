import { audit, auditAll, go } from './testing/audit';

const express = (code = '', imports = '') => ({
  'src/main.ts': `import express from 'express'; ${imports}
    const app = express(); app.post('/orders', (req, res) => res.json(req.body)); ${code}; app.listen(1);`,
});
const mux = (imports, code, more = '') => ({
  'main.go': go(
    `net/http ${imports}`,
    `func main() { http.HandleFunc("POST /orders", create)\n${code}\nhttp.ListenAndServe(":1", nil) }\n${more}`,
  ),
});
const LOG = "import { log } from 'quill';";

describe.each([
  [
    'no-security-headers',
    {
      'next.config': {
        ...express(),
        'next.config.js':
          "module.exports = { headers: () => [{ headers: [{ key: 'X-Frame-Options', value: 'DENY' }] }] };",
      },
      'vercel.json': {
        ...express(),
        'vercel.json':
          '{ "headers": [{ "key": "Strict-Transport-Security", "value": "max-age=1" }] }',
      },
      'a list of pairs': express("new Headers([['X-Frame-Options', 'DENY']])"),
      'an assignment': express("headers['Content-Security-Policy'] = policy"),
    },
    {
      'a comment': {
        ...express(),
        'next.config.js': '// Add Content-Security-Policy one day.\nmodule.exports = {};',
      },
      'a header that is read': express("use(headers['x-frame-options'])"),
    },
  ],
  [
    'no-structured-logger',
    {
      'fields first': express("log.info({ port: 1 }, 'up')", LOG),
      'fields last': express("log.warn('slow', { ms })", LOG),
      'keys and values': mux('example.test/quill', 'quill.Info("up", "port", port)'),
      'typed fields': mux('example.test/quill', 'quill.New().Info("up", quill.Int("port", port))'),
      'a chain': mux('example.test/quill', 'quill.Info().Str("host", host).Msg("up")'),
    },
    {
      'a message alone': express("log.info('up')", LOG),
      'the console': express("console.info('up', { port: 1 })"),
      'a format': mux('example.test/quill', 'quill.Info("up on %s:%d", "host", port)'),
    },
  ],
  [
    'no-api-docs',
    {
      'a generator': express('generate(root)', "import { generate } from 'trpc-to-openapi';"),
      'a route': express("app.get('/openapi.json', describe)"),
      GraphQL: express('new ApolloServer({})', "import { ApolloServer } from '@apollo/server';"),
    },
    {
      "another service's client": express(
        'createClient()',
        "import createClient from 'openapi-fetch';",
      ),
    },
  ],
  [
    'no-input-validation',
    {
      'an interceptor': mux(
        'github.com/grpc-ecosystem/go-grpc-middleware/validator',
        'use(validator.UnaryServerInterceptor())',
      ),
      Connect: mux('connectrpc.com/validate', 'use(validate.NewInterceptor())'),
      'its own interceptor': mux(
        'google.golang.org/grpc',
        'use(check)',
        'func check(req Message, next grpc.UnaryHandler) error { return req.ValidateAll() }',
      ),
    },
    {
      'another interceptor': mux(
        'github.com/grpc-ecosystem/go-grpc-middleware/recovery',
        'use(recovery.UnaryServerInterceptor())',
      ),
    },
  ],
])('%s', (rule, present, absent) => {
  test.each(Object.entries(present))('is answered by %s', async (_, files) => {
    const result = await auditAll(files);
    expect(result.audit.kind).toBe('service');
    expect(result.fired).not.toContain(rule);
  });
  test.each(Object.entries(absent))('is not answered by %s', async (_, files) => {
    expect((await auditAll(files)).fired).toContain(rule);
  });
});

test.each([
  [
    'login',
    'http.HandleFunc("/callback", done); http.ListenAndServe("127.0.0.1:0", nil)',
    'library',
  ],
  [
    'serve',
    'http.HandleFunc("/callback", done); http.ListenAndServe("127.0.0.1:0", nil)',
    'service',
  ],
  ['shop', 'http.HandleFunc("POST /orders", create); http.ListenAndServe(addr, nil)', 'service'],
])('a program whose command "%s" runs %s is a %s', async (name, body, kind) => {
  const code = `func main() { use(&cobra.Command{Use: "${name}", Run: func() { ${body} }}) }`;
  expect((await audit({ 'main.go': go('net/http github.com/spf13/cobra', code) })).audit.kind).toBe(
    kind,
  );
});

describe('a finding about a whole project', () => {
  const placeOf = async (files, rule) =>
    (await auditAll(files)).findings.find((finding) => finding.rule === `readiness/${rule}`)?.file;
  const service = (comment) => ({
    'go.mod': 'module example.test/shop\n',
    'cmd/a/main.go': go('fmt', 'func main() { fmt.Println() }'),
    'cmd/shop/main.go': go('example.test/shop/web', 'func main() { web.Serve() }'),
    'web/web.go': go(
      'net/http',
      `${comment}\nfunc Serve() { http.ListenAndServe(addr, nil) }`,
      'web',
    ),
  });

  test('stands on the program that serves', async () => {
    expect(await placeOf(service(''), 'no-tracing')).toBe('cmd/shop/main.go');
  });

  test('stands on the manifest where nothing starts', async () => {
    const files = {
      'package.json': '{ "name": "sums" }',
      'src/a/add.ts': 'export function add(a, b) { if (a) return a + b; }',
    };
    const { findings } = await auditAll(files, { profile: 'ring' });
    expect([...new Set(findings.map(({ file }) => file))]).toEqual(['package.json']);
  });

  test('is suppressed by a comment in any of its code', async () => {
    const { fired } = await auditAll(
      service('// gates-ignore readiness/no-tracing: an agent does it'),
    );
    expect(fired.filter((rule) => /no-tracing|suppression/.test(rule))).toEqual([]);
  });
});
