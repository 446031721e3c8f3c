import { audit } from './testing/audit';

const CALL = 'export const load = () => fetch("https://depot.example.test");';
const uses = (path) => `import { load } from '${path}'; load();`;
const SERVER = "import express from 'express'; express().listen(1);";
const PAGE = "import { useState } from 'react'; export const Page = () => useState(0);";
const on = (name) => ({ 'package.json': JSON.stringify({ dependencies: { [name]: '1' } }) });

test.each([
  [
    'a module that the server imports',
    { 'a/x.ts': CALL, 'b/main.ts': SERVER + uses('../a/x'), 'a/page.tsx': PAGE },
    ['a/x.ts'],
  ],
  [
    'a module that only a page imports',
    { 'a/x.ts': CALL, 'a/main.ts': SERVER, 'b/page.tsx': PAGE + uses('../a/x') },
    [],
  ],
  [
    'a module that both import',
    { 'x.ts': CALL, 'main.ts': SERVER + uses('./x'), 'page.tsx': PAGE + uses('./x') },
    ['x.ts'],
  ],
  [
    'an e-mail component',
    { 'mail.tsx': `import React from 'react'; ${CALL}`, 'main.ts': SERVER + uses('./mail') },
    ['mail.tsx'],
  ],
  ['a module among pages', { 'web/x.ts': CALL, 'web/page.tsx': PAGE, 'api/main.ts': SERVER }, []],
  [
    'a module that touches the page',
    { 'x.js': `document.title = ''; ${CALL}`, 'main.ts': SERVER },
    [],
  ],
  [
    'a server component',
    { ...on('next'), 'app/page.tsx': CALL, 'app/a/page.tsx': `'use client'; ${CALL}` },
    ['app/page.tsx'],
  ],
  [
    'a server action',
    { ...on('next'), 'x.ts': `'use server'; ${CALL}`, 'page.tsx': PAGE + uses('./x') },
    ['x.ts'],
  ],
  [
    'a loader',
    {
      ...on('@remix-run/react'),
      'app/routes/a.tsx': `${PAGE} export const loader = () => fetch('https://a.test');`,
    },
    ['app/routes/a.tsx'],
  ],
  [
    'the page beside a loader',
    {
      ...on('@remix-run/react'),
      'app/routes/a.tsx': `${PAGE} ${CALL} export const loader = () => 1;`,
    },
    [],
  ],
  [
    'Nuxt',
    { ...on('nuxt'), 'server/api/a.ts': CALL, 'composables/a.ts': CALL },
    ['server/api/a.ts'],
  ],
  [
    'SvelteKit',
    { ...on('@sveltejs/kit'), 'src/routes/+server.ts': CALL, 'src/routes/+page.ts': CALL },
    ['src/routes/+server.ts'],
  ],
])('only code on a server needs a time limit: %s', async (_, files, expected) => {
  const { findings } = await audit(files, { profile: 'ring' });
  const found = findings.filter(({ rule }) => rule === 'readiness/http-call-without-timeout');
  expect(found.map(({ file }) => file)).toEqual(expected);
});
