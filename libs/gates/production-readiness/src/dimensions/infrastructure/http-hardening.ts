import { defineRule, uniqueBy } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import {
  flag,
  goFile,
  goFunc,
  goService,
  inEachLanguage,
  OPTIONAL,
  tsFile,
  tsService,
} from '#rules';
import { isService, lacks, SERVICE, type Dimension } from '../../dimension';
import {
  HTTP_INTERFACE,
  servesOnlyProbes,
  servesOwnPages,
  mayTakePasswords,
} from '../common-questions';

/** A client's cookie is added to a request or a jar, and never reaches a browser. */
function isSentByClient(code: Code, cookie: Node): boolean {
  const call = cookie.within('call');
  return (
    call !== undefined &&
    /AddCookie$|resty#|\.SetCookies$/.test(code.callee(call) || call.path.slice(0, -2))
  );
}

/** An empty or expired cookie only removes the one that the browser has. */
function clears(code: Code, call: Node): boolean {
  const age = code.option(call, 'maxAge');
  const isNegative = age?.kind === 'unary' && age.name === '-';
  return code.stringOf(call.args[call.receiver ? 1 : 2]) === '' || isNegative || age?.text === '0';
}

/** The options of each cookie that is set, with the name that the code gives it. */
function cookies(code: Code): { node: Node; name: string; httpOnly: Node | undefined }[] {
  const literals = code
    .uses(/^net\/http#Cookie$|fiber#Cookie$/)
    .filter(
      (node) =>
        node.kind === 'object' &&
        !isSentByClient(code, node) &&
        node.get('Value')?.text !== '""' &&
        node.get('Value') &&
        !node.scope.all('assign').some(({ first }) => /^httponly$/i.test(first?.name ?? '')),
    );
  const calls = code
    .named('call', /^(cookie|setCookie)$/)
    .filter(
      (call) =>
        call.args.length > 1 &&
        !code.hasUnknownOptions(call, call.receiver ? 2 : 3) &&
        !clears(code, call),
    );
  return [
    ...literals.map((node) => ({
      node,
      name: node.get('Name')?.text ?? '',
      httpOnly: node.get(/^httponly$/i),
    })),
    ...calls.map((node) => ({
      node,
      name: node.args[node.receiver ? 0 : 1]?.text ?? '',
      httpOnly: code.option(node, 'httpOnly'),
    })),
  ];
}

/** Whether its address shows that only this machine, a probe or a scraper calls it. */
function isInternal(server: Node): boolean {
  const address = server.kind === 'object' ? server.get('Addr') : server.args[0];
  const parts = address ? [address, ...address.all('string'), ...address.all('member')] : [];
  return parts.some(({ name }) =>
    /^(localhost|127\.0\.0\.1|\[::1\])(:|$)|health|metrics|pprof/i.test(name),
  );
}

export const httpHardening: Dimension = {
  number: 25,
  title: 'HTTP hardening',
  category: 'infrastructure',
  applies: SERVICE,
  evidence: ({ evidenceOf, wide }) => [
    ['Responses have security headers', evidenceOf('security-headers')],
    [
      'The server has timeouts',
      wide
        .uses(/^net\/http#Server$|fiber#Config$/)
        .find((node) => node.get(/^Read(Header)?Timeout$/)),
    ],
  ],
  rules: [
    defineRule({
      id: 'readiness/no-security-headers',
      severity: 'high',
      confidence: 'inferred',
      traits: { asksFor: 'security-headers' },
      summary: 'A service sends none of HSTS, CSP and X-Frame-Options.',
      why: 'Browsers then allow downgrades, injected scripts and framing.',
      remedy: 'Add helmet or its like. If a proxy sets them, say so under "provided".',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(),
            good: goService(
              'r.Use(middleware.SetHeader("Strict-Transport-Security", "max-age=63072000"))',
            ),
          },
          typescript: {
            bad: tsService("import helmet from 'helmet';"),
            good: tsService('app.use(helmet());'),
          },
          nearMiss: tsFile('export const router = express.Router();'),
        }),
      needs: HTTP_INTERFACE,
      check: lacks(
        'security-headers',
        isService,
        'No security headers were detected.',
        // These headers speak to browsers.
        (facts) => servesOnlyProbes(facts) || (!servesOwnPages(facts) && !mayTakePasswords(facts)),
      ),
    }),
    defineRule({
      id: 'readiness/script-readable-cookie',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'A session cookie is set without HttpOnly.',
      why: 'Any script on the page can steal the session.',
      remedy: 'Set HttpOnly, and Secure and SameSite with it.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('var cookie = http.Cookie{Name: "session", Value: id}'),
            good: goFile(
              'var cookie = http.Cookie{Name: "session", Value: id, HttpOnly: true, Secure: true}',
            ),
          },
          typescript: {
            bad: tsFile("res.cookie('session', id);"),
            good: tsFile("res.cookie('session', id, { httpOnly: true, secure: true });"),
          },
          nearMiss: tsFile("res.cookie('theme', 'dark');"),
        }),
      needs: ['code', 'runsOnServer'],
      check: ({ code, runsOnServer }) =>
        cookies(code)
          .filter(
            ({ node, name, httpOnly }) =>
              runsOnServer(node) &&
              /sess|token|jwt|auth|\bsid\b/i.test(name) &&
              !/[cx]srf/i.test(name) &&
              (httpOnly?.name ?? 'false') === 'false',
          )
          // The state of an OAuth exchange signs nobody in.
          .map(({ node, name }) =>
            flag(
              node,
              'Scripts can read this cookie.',
              /auth.*(state|nonce)/i.test(name) ? OPTIONAL : {},
            ),
          ),
    }),
    defineRule({
      id: 'readiness/no-server-timeouts',
      severity: 'medium',
      summary: 'A Go HTTP server has no read timeout.',
      why: 'A client that sends slowly can hold a connection for ever.',
      remedy: 'Use an http.Server with ReadHeaderTimeout.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(),
            good: goFile(
              'var server = http.Server{Addr: ":8080", ReadHeaderTimeout: 5 * time.Second}',
            ),
          },
          nearMiss: goFunc('build()', 'server := &http.Server{}\nserver.ReadTimeout = time.Minute'),
        }),
      needs: ['code'],
      *check({ code }) {
        const TIMEOUT = /^Read(Header)?Timeout$/;
        const servers = code
          .uses(/^net\/http#Server$/)
          .filter((node) => node.kind === 'object' && !node.file.root.mentions(TIMEOUT));
        const all = [...servers, ...code.callsTo(/^net\/http#ListenAndServe(TLS)?$|gin#.*\.Run$/)];
        const listed = uniqueBy(
          all.filter((node) => !isInternal(node)),
          ({ file }) => file,
        );
        for (const node of all)
          yield flag(
            node,
            'This server waits for a request without end.',
            listed.includes(node) ? {} : OPTIONAL,
          );
      },
    }),
  ],
};
