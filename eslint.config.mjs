import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import regexp from 'eslint-plugin-regexp';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { layers } from './scripts/eslint-layers.mjs';

const tests = ['**/*.spec.ts', '**/testing/**', 'e2e/**'];

export default defineConfig(
  { ignores: ['dist', 'dist.next', 'coverage', '.nx'] },
  js.configs.recommended,
  {
    languageOptions: {
      globals: globals.node,
      parserOptions: { tsconfigRootDir: import.meta.dirname },
    },
  },
  { rules: { 'no-duplicate-imports': 'error' } },
  { files: ['**/*.ts'], extends: [tseslint.configs.strict] },
  {
    files: ['libs/**/*.ts', 'tools/**/*.ts'],
    ignores: tests,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { layers } }, regexp },
    rules: {
      'local/layers': 'error',
      // What people write reaches these expressions, and one long line must not stall a gate.
      'regexp/no-super-linear-backtracking': 'error',
      'regexp/no-super-linear-move': 'error',
      'no-restricted-imports': [
        'error',
        {
          name: 'yaml',
          importNames: ['parse', 'parseDocument', 'parseAllDocuments'],
          message: "Use core's parseYaml, which has the limits.",
        },
      ],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['libs/{rules,models}/**', 'libs/gates/{production-readiness,code-review}/**'].map(
      (folder) => `${folder}/*.ts`,
    ),
    ignores: ['**/custom/**', '**/*.spec.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'language', message: 'Ask the model, or file.semantics.' },
      ],
    },
  },
);
