/** What a file is for, as its path tells. Only `production` code is shipped. */
export type Role = 'production' | 'test' | 'tooling' | 'generated' | 'vendored';

const ROLES: [Role, RegExp][] = [
  [
    'vendored',
    /(^|\/)(vendor|third[_-]party|bower_components|\.yarn)\/|[.-](min|bundle)\.[cm]?js$/,
  ],
  [
    'generated',
    /^(dist|build|out|coverage)\/.*\.[cm]?js$|(^|\/)(generated|__generated__|\.next)\/|\.(pb|pb\.gw|gen|generated)\.\w+$|_(gen|generated|pb)\.\w+$|\.d\.[cm]?ts$/,
  ],
  [
    'test',
    /(^|\/)(tests?|__tests__|__mocks__|mocks?|e2e|[\w-]+[-_](e2e|tests?)|test[-_]?(data|utils?|helpers?|kit|support)|(api|db|http|unit|load|integration|store|mock)test|testing|(__)?fixtures?(__)?|cypress)\/|(_test|_mock|\.mock)\.go$|(^|\/)(mocks?_[^/]*|test_?(utils?|helpers?))\.go$|[.-](spec|test|stories|mock|cy|fixture)\.\w+$|(^|\/)test(-setup)?\.\w+$/,
  ],
  [
    'tooling',
    /^(scripts?|tools|hack|bench(marks?)?|docs?|contrib)\/|(^|\/)(scripts|_?examples?|samples?|seeds?|seeders?|\.(?!github\/)[\w-]+)\/|(^|\/)(public|static|assets)\/.*\.js$|(^|\/)(seed|gulpfile|Gruntfile|\.[\w.-]+)\.[cm]?[jt]s$|^[\w.-]+\.(config|conf|preset)\.[cm]?[jt]s$/,
  ],
];

/** `file` is relative to its project. */
function roleOf(file: string): Role {
  return ROLES.find(([, pattern]) => pattern.test(file))?.[0] ?? 'production';
}

/** The role of a file in the project at `root`. A project such as `api-e2e` is all tests. */
export function roleInProject(root: string, file: string): Role {
  const role = roleOf(root === '.' ? file : file.slice(root.length + 1));
  return role === 'production' && /(^|[/_-])(e2e|tests?|testing)$/.test(root) ? 'test' : role;
}

export function isCodeFile(file: string): boolean {
  return /\.(go|[cm]?[jt]s|[jt]sx)$/.test(file);
}

const GENERATED =
  /^\s*(\/\/|\/?\*).*(\bDO NOT EDIT\b|@generated\b|\bauto-?generated (by|file|code)\b)/im;
const LONGEST_WRITTEN_LINES = 500;

/** Whether a file says that a program wrote it, or is minified. */
export function looksGenerated(text: string): boolean {
  if (GENERATED.test(text.slice(0, 1500))) return true;
  return text.length > 20_000 && text.length / text.split('\n').length > LONGEST_WRITTEN_LINES;
}

/** Whether a Go file imports "testing", or has a constraint that keeps it out of a usual build. */
export function isBuiltOnlyForTests(text: string): boolean {
  return /^\/\/go:build (ignore|tools|integration|e2e|test\w*|chaos|mage)\b|^(import |\t)"testing"$/m.test(
    text.slice(0, 1500),
  );
}
