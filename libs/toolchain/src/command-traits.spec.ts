import { followCommands, splitCommands } from '#readers/build-files';
import {
  callsNx,
  isPlaceholder,
  onlyReads,
  watches,
  withoutWatching,
  writes,
} from './command-traits';

const commands = (script) => followCommands(splitCommands(script), { scripts: {} });

describe.each([
  [
    callsNx,
    [
      'nx affected -t lint',
      'npx nx@latest test',
      'pnpm nx test',
      './node_modules/.bin/nx test',
      'tsc && lerna run test',
    ],
    ['echo nx', 'jest nx', 'eslint apps/nx'],
  ],
  [
    writes,
    [
      'eslint --fix .',
      'prettier -w .',
      'gofmt -s -w .',
      'go fmt ./...',
      'go mod tidy',
      'find . -exec goimports -w {} +',
      'jest -u',
      'cargo fmt',
      'swag init && git diff --exit-code',
      'go run mvdan.cc/gofumpt@latest -w .',
    ],
    [
      'eslint --fix-dry-run .',
      'gofmt -l .',
      'jest -w 2',
      'cargo fmt --check',
      'echo run with --fix',
      'go vet ./...',
      'grep -w x',
    ],
  ],
  [
    onlyReads,
    ['prettier --check .', 'test -z "$(gofmt -l .)"'],
    ['prettier --write .', 'node format.js', 'make -C sub fmt', 'npm run elsewhere'],
  ],
  [
    watches,
    ['jest --watchAll', 'vitest watch', 'ng test', 'mkdocs serve', 'tsc -w'],
    [
      'jest --watchAll=false',
      'vitest run',
      'ng test --watch=false',
      'jest --watchman',
      'jest -w 2',
    ],
  ],
  [
    isPlaceholder,
    ['echo "Error: no test specified" && exit 1', 'echo no tests yet'],
    ['echo testing && jest', 'exit 1', 'echo ok'],
  ],
])('%p', (trait, yes, no) => {
  test.each(yes)('holds for %s', (script) => expect(trait(commands(script))).toBe(true));
  test.each(no)('does not hold for %s', (script) => expect(trait(commands(script))).toBe(false));
});

test.each([
  ['jest --watchAll --coverage', 'jest --coverage'],
  ['tsc -w && jest -w 2', 'tsc && jest -w 2'],
  ['vitest watch src', 'vitest run src'],
  ['ng test app', 'ng test --watch=false app'],
])('%s runs once as %s', (script, once) => {
  expect(withoutWatching(script)).toBe(once);
});
