import { tsFile } from '#rules';
import { go } from './testing/audit';
import { golang, script } from './testing/flows';
import { handling, verdictOf } from './testing/forms';

const PRISMA = "import { PrismaClient } from '@prisma/client'; const prisma = new PrismaClient();";
const served = (body, top = '') => script(`${PRISMA} ${top} ;; ${body}`);
const FIND = 'const row = await prisma.upload.findUnique({ where: { id: req.params.id } });';
const REMOVE = 'fs.unlinkSync(`/srv/${req.params.id}`);';
const load = (exit) =>
  `async function load(id) { const row = await prisma.upload.findUnique({ where: { id } }); if (!row) ${exit}; return row; }`;
const guarded = (parameter) =>
  served(
    '',
    `async function owns(req, res, next) { const row = await prisma.upload.findUnique({ where: { id: req.params.${parameter} } });
    if (!row) return res.sendStatus(404); next(); }
app.delete('/files/:box/:id', owns, (req, res) => { ${REMOVE} });`,
  );
const nest = (parameter) =>
  tsFile(`import { Controller, Delete, Param, UseGuards } from '@nestjs/common';
import fs from 'node:fs';
${PRISMA}
class Owns { async canActivate(context) {
  const id = context.switchToHttp().getRequest().params.${parameter};
  const row = await prisma.upload.findUnique({ where: { id } });
  if (!row) return false;
  return true;
} }
@Controller('files') export class Files {
  @Delete(':box/:id') @UseGuards(Owns) remove(@Param('id') id: string) { fs.unlinkSync('/srv/' + id); }
}`);
const scanned = (sql) =>
  golang(
    `id := r.FormValue("id"); var n int; if err := db.QueryRow("${sql}", id).Scan(&n); err != nil { return }; os.Remove("/srv/" + id)`,
  );
const SIZE =
  'async function sizeOf(id) { return (await prisma.upload.findUnique({ where: { id } })).size; }';
const OPEN = 'func load() { f, _ := os.Open("a.json"); json.NewDecoder(f).Decode(&settings) }';
const program = (body, rest) => ({
  'go.mod': 'module shop\n',
  'main.go': go('encoding/json log os', `func main() {\n${body}\n}\n${rest}`),
});
const pasted = (first) =>
  golang(
    `func Fill(value string) { db.Exec("${first}"); db.Exec(fmt.Sprintf("UPDATE t SET a = %s", value)) } ;; `,
  );

const CASES = {
  'path-traversal': [
    ['optional', 'the key of a row', served(`${FIND} if (!row) return; ${REMOVE}`)],
    [
      'optional',
      'a helper throws',
      served(`await load(req.params.id); ${REMOVE}`, load('throw new Error()')),
    ],
    ['optional', 'middleware finds the row', guarded('id')],
    ['optional', "a guard of Nest's finds the row", nest('id')],
    ['blocks', "a guard of Nest's finds another row", nest('box')],
    [
      'optional',
      'an injected builder',
      served(
        `const row = await app.locals.store('t').where('id', req.params.id).first(); if (row === undefined) return; ${REMOVE}`,
      ),
    ],
    ['optional', 'a row is scanned', scanned('SELECT size FROM uploads WHERE id = $1')],
    ['blocks', 'a count always answers', scanned('SELECT count(*) FROM uploads WHERE id = $1')],
    ['blocks', 'the row is inserted', scanned('INSERT INTO uploads VALUES ($1) RETURNING n')],
    ['blocks', 'middleware finds another row', guarded('box')],
    [
      'blocks',
      'a helper only returns',
      served(`await load(req.params.id); ${REMOVE}`, load('return null')),
    ],
    ['blocks', 'nothing tests the row', served(`${FIND} ${REMOVE}`)],
    ['blocks', 'the row must be absent', served(`${FIND} if (row) return; ${REMOVE}`)],
    ['blocks', 'the test comes late', served(`${FIND} ${REMOVE} if (!row) return;`)],
    [
      'blocks',
      'another value',
      served(`${FIND} if (!row) return; fs.unlinkSync('/srv/' + req.query.name);`),
    ],
  ],
  'unchecked-assertion': [
    [
      'optional',
      'found before',
      served(`${FIND} if (!row) return; await sizeOf(req.params.id);`, SIZE),
    ],
    ['warns', 'any id', served('await sizeOf(req.params.id);', SIZE)],
  ],
  'unclosed-resource': [
    ['optional', 'once, at the start', program('load()', OPEN)],
    ['warns', 'in a loop', program('for { load() }', OPEN)],
    ['warns', 'for each request', handling('load()', OPEN)],
    [
      'silent',
      'a logger keeps it',
      program('', 'func Logs() { f, _ := os.Create("a"); out = log.New(f, "", 0) }'),
    ],
  ],
  'script-readable-cookie': [
    ['silent', 'emptied', script("res.cookie('session', '');")],
    ['silent', 'expired', script("res.cookie('session', 'gone', { maxAge: -1 });")],
    ['optional', 'OAuth state', script("res.cookie('oauth_state', state);")],
    ['warns', 'a session', script("res.cookie('session', id, { maxAge: 60 });")],
  ],
  'http-call-without-timeout': [
    ['optional', 'a path with no host', script("await fetch('/api/me');")],
    ['warns', 'another host', script("await fetch('https://rates.example/eur');")],
  ],
  'predictable-token': [
    [
      'silent',
      'an id for a token',
      tsFile('function idForToken() { return `a${Math.random()}`; }'),
    ],
    [
      'silent',
      'one of a list',
      tsFile(
        'function pick(all: string[]) { return all[Math.floor(Math.random() * 3)]; }\nconst apiKey = pick(keys);',
      ),
    ],
    [
      'warns',
      'words of a list',
      tsFile(
        'function pick(all: string[]) { return all[Math.floor(Math.random() * 3)]; }\nconst password = pick(words) + pick(words);',
      ),
    ],
  ],
  'unbounded-page-size': [
    ['silent', "a rate limiter's key", script('await limiter.limit(`orders:${req.query.user}`);')],
    ['warns', 'a size as text', script("await orm('t').limit(`${req.query.size}`);")],
  ],
  'swallowed-error': [
    ['optional', 'a drop', golang('_, _ = db.Exec("ALTER TABLE t DROP FOREIGN KEY k")')],
    ['warns', 'a write', golang('_, _ = db.Exec("DELETE FROM t")')],
  ],
  'sql-interpolation': [
    ['optional', "a migration's helper", pasted('ALTER TABLE t ADD a int')],
    ['warns', 'any other helper', pasted('DELETE FROM u')],
  ],
};

describe.each(Object.entries(CASES))('%s', (rule, cases) => {
  test.each(cases)('%s: %s', async (verdict, _, files) => {
    expect(await verdictOf(rule, files)).toBe(verdict);
  });
});
