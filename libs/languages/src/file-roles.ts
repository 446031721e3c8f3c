import { anyOf, anyWord, nameOf } from '#core';

/** What a file is for, as its path tells. Only `production` code is shipped. */
export type Role = 'production' | 'test' | 'tooling' | 'generated' | 'vendored';

const VENDORED = anyOf([
  /(^|\/)(third[_-]party|bower_components|\.yarn)\//,
  /(^|(^|\/)(public|static|assets|js|lib)\/)vendor\//,
  /\/vendor\/([^/]+\.\w+\/.*|modules\.txt)$/,
  /[.-](min|bundle)\.[cm]?js$/,
]);
const BUILT = anyOf([
  /^(dist|build|out|coverage)\/.*\.[cm]?js$/,
  /(^|\/)(generated|__generated__|\.next)\//,
  /\.(pb|pb\.gw|gen|generated)\.\w+$|_(gen|generated|pb)\.\w+$|\.d\.[cm]?ts$/,
]);
const KIND_OF_TEST = anyWord(`unit integration e2e smoke load perf\\w* api ui acceptance functional
  contract system type chaos`);
const TEST_FOLDER = anyWord(`tests? __tests__ __mocks__ mocks? e2e [\\w-]+[-_]e2e
  ${KIND_OF_TEST}[-_]tests? test[-_]?(data|utils?|helpers?|kit|support)
  (api|db|http|unit|load|integration|store|mock)test testing (__)?fixtures?(__)? cypress`);
const TEST = anyOf([
  new RegExp(`(^|/)${TEST_FOLDER}/|^acceptance/`),
  /(_test|_mock|\.mock)\.go$|(^|\/)(mocks?_[^/]*|test_?(utils?|helpers?))\.go$/,
  /[.-](spec|test|stories|story|mock|cy|fixture)\.\w+$|(^|\/)test(-setup)?\.\w+$/,
]);
const TOOLING = anyOf([
  /^(scripts?|(dev)?tools|hack|bench(marks?)?|docs?|contrib|samples?)\//,
  /(^|\/)(scripts|_?examples?|seeds?|seeders?|\.(?!github\/)[\w-]+)\//,
  /(^|\/)(public|static|assets)\/.*\.js$/,
  /(^|\/)(seed|gulpfile|Gruntfile|\.[\w.-]+)\.[cm]?[jt]s$/,
  /^[\w.-]+\.(config|conf|preset)\.[cm]?[jt]s$/,
]);

const ROLES: [Role, RegExp][] = [
  ['vendored', VENDORED],
  ['generated', BUILT],
  ['test', TEST],
  ['tooling', TOOLING],
];

/** `file` is relative to its project. */
function roleOf(file: string): Role {
  return ROLES.find(([, pattern]) => pattern.test(file))?.[0] ?? 'production';
}

const TEST_PROJECT = anyOf([
  /(^|[/_-])e2e$|(^|\/|(unit|integration|smoke|load|api|shared|utils?|common)[_-])(tests?|testing)$/,
  /(^|\/)(tests?|e2e|testdata|fixtures)\//,
]);

/** The role of a file in the project at `root`. A project such as `api-e2e` is all tests. */
export function roleInProject(root: string, file: string): Role {
  const role = roleOf(root === '.' ? file : file.slice(root.length + 1));
  return role === 'production' && TEST_PROJECT.test(root) ? 'test' : role;
}

/** Whether only a folder's name keeps a file among the sources from being production code. */
export function isLeftOutByFolder(root: string, file: string): boolean {
  return (
    /(^|\/)src\//.test(file) &&
    !/\/(__\w+__|tests?|testing)\//.test(file) &&
    roleInProject(root, file) !== 'production' &&
    roleOf(`src/${nameOf(file)}`) === 'production'
  );
}

export function isCodeFile(file: string): boolean {
  return /\.(go|[cm]?[jt]s|[jt]sx)$/.test(file);
}

/** The first line of words in a comment. */
const COMMENT_TEXT = /^[ \t]*(?:\/\/|\/?\*)\W{0,200}?([\w@].*)/gm;
/** The comment must speak of the file, and not of an ID that a database generates. */
const GENERATED = anyOf(
  [
    /@generated\b/,
    /^(?=.*\bgenerated\b).*\bdo not (edit|modify)\b/,
    /^(note: )?this (file|code|class|module|is an?) .{0,40}generated\b/,
    /^(code |auto-?)generated (by|file|code|from)\b/,
  ],
  'i',
);
const LONGEST_WRITTEN_LINES = 500;

/** Whether a file says that a program wrote it, or is minified. */
export function looksGenerated(text: string): boolean {
  return saysGenerated(text) || looksMinified(text);
}

export function saysGenerated(text: string): boolean {
  const head = text.slice(0, 1500);
  return (
    /generated/i.test(head) &&
    [...head.matchAll(COMMENT_TEXT)].some(([, words = '']) => GENERATED.test(words))
  );
}

function looksMinified(text: string): boolean {
  if (text.length <= 20_000) return false;
  let at = 0;
  for (let lines = 1; text.length / lines > LONGEST_WRITTEN_LINES; lines++) {
    at = text.indexOf('\n', at) + 1;
    if (at === 0) return true;
  }
  return false;
}

const TEST_TAG =
  /^(ignore|tools|chaos|mage|test\w*)$|(^|_)(integration|e2e|unit|smoke|acceptance)(_?test\w*)?$|_tests?$/;

/** Whether a Go file imports "testing", or has a constraint that keeps it out of a usual build. */
export function isBuiltOnlyForTests(text: string): boolean {
  const head = text.slice(0, 1500);
  const constraint = /^\/\/go:build (.*)/m.exec(head)?.[1] ?? '';
  const required = constraint.replace(/!\s*(\([^()]*\)|[\w.]+)/g, '').match(/[\w.]+/g) ?? [];
  // With alternatives, the first one says what the file is for.
  const deciding = constraint.includes('||')
    ? (/^\(?(\w+)/.exec(constraint)?.slice(1) ?? [])
    : required;
  return deciding.some((tag) => TEST_TAG.test(tag)) || /^(import |\t)"testing"$/m.test(head);
}
