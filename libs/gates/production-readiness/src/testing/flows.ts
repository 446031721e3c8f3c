import { readFileSync } from 'node:fs';
import { audit } from './audit';

const SCRIPT_HEAD = `import express from 'express';
import fs from 'node:fs';
import path from 'node:path';
import axios from 'axios';
import knex from 'knex';
import { z } from 'zod';
import { Pool } from 'pg';
import { exec, execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
const pool = new Pool();
const orm = knex({});
const app = express();
`;

/** An Express service. The code before ` ;; ` is declared at the top, and the rest is a handler. */
export function script(code) {
  const [body, top = ''] = code.split(' ;; ').reverse();
  const handler = `app.get('/orders/:id', async (req, res) => {\n${body}\n});`;
  return { 'src/main.ts': `${SCRIPT_HEAD}${top}\n${handler}\napp.listen(80);\n` };
}

const GO_IMPORTS = `database/sql encoding/json errors fmt html io net/http net/url os os/exec path/filepath regexp slices strconv strings
  github.com/gin-gonic/gin github.com/google/uuid gorm.io/gorm`;

/** The same for net/http. */
export function golang(code) {
  const [body, top = ''] = code.split(' ;; ').reverse();
  const imports = GO_IMPORTS.split(/\s+/).map((path) => `import "${path}"\n`);
  return {
    'go.mod': 'module shop\n',
    'main.go': `package main\n${imports.join('')}var db *sql.DB\nvar orm *gorm.DB\n${top}
func list(w http.ResponseWriter, r *http.Request) {\n${body}\n}
func main() {\nhttp.HandleFunc("/orders", list)\nhttp.ListenAndServe(":80", nil)\n}\n`,
  };
}

const RULES = {
  sql: 'sql-interpolation',
  shell: 'shell-interpolation',
  path: 'path-traversal',
  html: 'reflected-html',
  url: 'request-forgery',
  page: 'unbounded-page-size',
  hash: 'weak-hash',
  cors: 'open-cors',
  loop: 'query-in-loop',
  token: 'predictable-token',
  bind: 'ignored-bind-error',
};

/** A case for each line of the tables: its rule, its verdict, and then its code. */
export const FLOW_CASES = Object.entries({ typescript: script, go: golang }).flatMap(
  ([language, filesOf]) =>
    readFileSync(`${__dirname}/../flows/cases-${language}.txt`, 'utf8')
      .trim()
      .split(/\n(?! )/)
      .map((line) => {
        const [, rule, verdict, code] = /^(\w+) (\w+) ([^]*)/.exec(line.replace(/\n +/g, ' '));
        return { rule: `readiness/${RULES[rule]}`, verdict, code, files: filesOf(code) };
      }),
);

/** What one rule makes of the files: `blocks`, `warns` or `silent`. */
export async function verdictOf(rule, files) {
  const found = (await audit(files)).findings.filter((each) => each.rule === rule);
  return found.some(({ blocking }) => blocking) ? 'blocks' : found.length > 0 ? 'warns' : 'silent';
}
