import { guardsIn } from './guards';
import { goMain, routesIn } from './testing/routes-in';

const express = (middleware, imports = '') => ({
  'main.ts': `import express from 'express'; ${imports} const step = ${middleware}; express().post('/x', step, () => {});`,
});
const chi = (body) =>
  goMain(
    'net/http log time github.com/go-chi/chi/v5',
    'r := chi.NewRouter(); r.Use(step); r.Post("/x", func() {})',
    `func step(next http.Handler) http.Handler { return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {\n${body}\nnext.ServeHTTP(w, r) }) }`,
  );
const nest = (declared, decorator = 'UseGuards(Step)') => ({
  'main.ts': `import { applyDecorators, Controller, Post, UseGuards } from '@nestjs/common'; import { AuthGuard } from '@nestjs/passport';
    ${declared} @Controller() class Shop { @${decorator} @Post() add() {} }`,
});

test.each([
  ['none', 'only passes on', express('(req, res, next) => next()')],
  [
    'none',
    'logs the caller',
    express(
      '(req, res, next) => { console.log(req.user?.id, req.headers.authorization); next(); }',
    ),
  ],
  [
    'none',
    'notes the time in the session',
    express('(req, res, next) => { if (req.session) req.session.seen = Date.now(); next(); }'),
  ],
  [
    'none',
    'limits by key',
    express(
      "(req, res, next) => { if (over(req.get('x-api-key'))) return res.sendStatus(429); next(); }",
    ),
  ],
  [
    'none',
    'refuses a bad body',
    express('(req, res, next) => { if (!req.body) return res.sendStatus(400); next(); }'),
  ],
  ['none', 'keeps a session', express('session()', "import session from 'express-session';")],
  [
    'none',
    'times a request',
    chi('start := time.Now(); log.Println(start, r.Header.Get("Authorization") != "")'),
  ],
  ['none', 'always says yes', nest('class Step { canActivate() { return true; } }')],
  ['unknown', 'is in a package', express('gate()', "import { gate } from '@acme/gate';")],
  [
    'unknown',
    'asks a package',
    express('(req, res, next) => gate(req).then(next)', "import { gate } from '@acme/gate';"),
  ],
  [
    'authenticates',
    "is a library's",
    express("passport.authenticate('jwt')", "import passport from 'passport';"),
  ],
  [
    'authenticates',
    'redirects',
    express("(req, res, next) => (req.session.userId ? next() : res.redirect('/login'))"),
  ],
  [
    'authenticates',
    'throws in a helper',
    express(
      '(req, res, next) => { check(req); next(); }',
      "function check({ headers }) { if (headers['x-api-key'] !== KEY) throw new Error(); }",
    ),
  ],
  [
    'authenticates',
    'passes an error',
    express('(req, res, next) => { if (!req.user) return next(new Error()); next(); }'),
  ],
  [
    'authenticates',
    'compares a key',
    chi(
      'if r.Header.Get("X-Api-Key") != key { http.Error(w, "no", http.StatusUnauthorized); return }',
    ),
  ],
  [
    'authenticates',
    'reads a cookie',
    chi('if _, err := r.Cookie("id"); err != nil { http.Redirect(w, r, "/login", 302); return }'),
  ],
  ['authenticates', "extends a library's", nest("class Step extends AuthGuard('jwt') {}")],
  [
    'authenticates',
    'is applied by a decorator',
    nest("const Step = () => applyDecorators(UseGuards(AuthGuard('jwt')));", 'Step()'),
  ],
  [
    'authorizes',
    'checks a role',
    express(
      "only('admin')",
      'const only = (role) => (req, res, next) => (req.user.role === role ? next() : res.sendStatus(403));',
    ),
  ],
])('%s: middleware that %s', async (expected, _, files) => {
  const { routes, wide } = await routesIn(files);
  expect(routes.map((route) => guardsIn(wide).ofRoute(route))).toEqual([expected]);
});
