import { foreignDialect, loadParser, readScript } from '../index';

beforeAll(loadParser);

const read = (sql) => {
  const { statements, problems, templated } = readScript(sql);
  return {
    texts: statements.map(({ text }) => text),
    problems: problems.map(({ kind, offset }) => [kind, offset]),
    templated,
  };
};

test('a faulty statement hides no other, and its place counts UTF-16 units', () => {
  const sql = "SELECT '😀'; SELEC 2; SELECT 3";
  expect(read(sql)).toEqual({
    texts: ["SELECT '😀'", 'SELECT 3'],
    problems: [['syntax', sql.indexOf('SELEC ')]],
    templated: false,
  });
});

test('what a client handles is no syntax error, and an include is unread', () => {
  const { texts, problems } = read('\\i other.sql\nCOPY t FROM stdin;\n1\tx\n\\.\nSELECT 1;');
  expect([texts, problems]).toEqual([['COPY t FROM stdin', 'SELECT 1'], [['unread', 0]]]);
});

test.each([
  ["GRANT ALL ON ${table} TO {{ .Role }}; SELECT :'name'", []],
  ['SELECT 1; ${whole statement};', ['unread']],
])('placeholders in %s', (sql, kinds) => {
  const { templated, problems } = read(sql);
  expect([templated, problems.map(([kind]) => kind)]).toEqual([true, kinds]);
});

test.each([
  [['CREATE TABLE t (id int AUTO_INCREMENT)'], 'MySQL'],
  [['CREATE TABLE t (id int AUTO_INCREMENT)', 'CREATE TABLE u (doc jsonb)'], undefined],
  [["-- no autoincrement\nSELECT 'varchar2'"], undefined],
])('the dialect of %j is %s', (scripts, expected) => {
  expect(foreignDialect(scripts)).toBe(expected);
});
