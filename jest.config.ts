/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';

// CI often sets this, and the tests of `init` need husky to act. A test cannot unset it for a child.
delete process.env.HUSKY;

const config: Config = {
  roots: ['<rootDir>/libs', '<rootDir>/tools', '<rootDir>/e2e'],
  testMatch: ['**/*.spec.ts'],
  // Tests start real git, Nx and compilers, so the limit only catches a hang.
  testTimeout: 240_000,
  maxWorkers: 2,
  // A file that no test loads counts too.
  collectCoverageFrom: ['libs/**/src/**/*.ts', '!**/testing/**'],
  coverageReporters: ['json-summary'],
  // secretlint and Octokit are ESM only, and the transform turns import() into require().
  transformIgnorePatterns: [
    '/node_modules/(?!@secretlint/|@octokit/|before-after-hook/|universal-user-agent/)',
  ],
  transform: {
    '\\.ts$|node_modules.*\\.js$': [
      '@swc/jest',
      { jsc: { target: 'es2023' }, module: { type: 'commonjs' } },
    ],
  },
  moduleNameMapper: {
    '^#testing$': '<rootDir>/testing/index.ts',
    '^#(engine|system)/(.+)$': '<rootDir>/libs/$1/src/$2/index.ts',
    '^(satteri|github-slugger|unbash)$': '<rootDir>/testing/esm/$1.ts',
    '^oxc-parser/src-js/bindings$': '<rootDir>/testing/esm/oxc-parser.ts',
    '^#(.+)$': '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};

// A Node.js that strips types loads this file itself, as CommonJS.
module.exports = config;
