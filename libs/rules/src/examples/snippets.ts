import type { Example } from '#core';

// Rules' examples are written as snippets. These add what makes them whole files.

const GO_PACKAGES: Record<string, string> = {
  amqp: 'github.com/rabbitmq/amqp091-go',
  bcrypt: 'golang.org/x/crypto/bcrypt',
  chi: 'github.com/go-chi/chi/v5',
  cors: 'github.com/go-chi/cors',
  gin: 'github.com/gin-gonic/gin',
  gobreaker: 'github.com/sony/gobreaker',
  gorm: 'gorm.io/gorm',
  httprate: 'github.com/go-chi/httprate',
  jwt: 'github.com/golang-jwt/jwt/v5',
  middleware: 'github.com/go-chi/chi/v5/middleware',
  otel: 'go.opentelemetry.io/otel',
  promhttp: 'github.com/prometheus/client_golang/prometheus/promhttp',
  redis: 'github.com/redis/go-redis/v9',
  validator: 'github.com/go-playground/validator/v10',
  aes: 'crypto/aes',
  des: 'crypto/des',
  md5: 'crypto/md5',
  sha256: 'crypto/sha256',
  tls: 'crypto/tls',
  sql: 'database/sql',
  json: 'encoding/json',
  slog: 'log/slog',
  rand: 'math/rand',
  http: 'net/http',
  exec: 'os/exec',
  filepath: 'path/filepath',
  signal: 'os/signal',
  ...Object.fromEntries(
    [
      'context',
      'errors',
      'fmt',
      'html',
      'io',
      'log',
      'os',
      'strconv',
      'strings',
      'sync',
      'syscall',
      'time',
    ].map((name) => [name, name]),
  ),
};

const SCRIPT_IMPORTS: Record<string, string> = {
  axios: "axios from 'axios'",
  bcrypt: "bcrypt from 'bcrypt'",
  cors: "cors from 'cors'",
  crypto: "crypto from 'node:crypto'",
  exec: "{ exec } from 'node:child_process'",
  execFile: "{ execFile } from 'node:child_process'",
  express: "express from 'express'",
  fs: "fs from 'node:fs'",
  helmet: "helmet from 'helmet'",
  jwt: "jwt from 'jsonwebtoken'",
  pino: "pino from 'pino'",
  Pool: "{ Pool } from 'pg'",
  rateLimit: "{ rateLimit } from 'express-rate-limit'",
  Redis: "Redis from 'ioredis'",
  z: "{ z } from 'zod'",
};

const isUsed = (name: string, code: string): boolean =>
  new RegExp(`(?<![\\w.])${name}[.(]`).test(code);

/** Removes the indentation that a template takes from the code around it. */
function lines(text: string): string {
  const body = text.replace(/^\n/, '').trimEnd();
  const indentation = /^ */.exec(body)?.[0] ?? '';
  return `${body.replace(new RegExp(`^${indentation}`, 'gm'), '')}\n`;
}

export function goFile(code: string, name = 'orders'): Example {
  const imports = Object.entries(GO_PACKAGES)
    .filter(([local]) => new RegExp(`(?<![\\w.])${local}\\.`).test(code))
    .map(([local, path]) => `import ${local === 'amqp' ? 'amqp ' : ''}"${path}"\n`);
  const parts = [`package ${name}\n`, imports.join(''), lines(code)];
  return { [name === 'main' ? 'main.go' : `${name}/${name}.go`]: parts.filter(Boolean).join('\n') };
}

export function tsFile(code: string, path = 'src/orders.ts'): Example {
  const imports = Object.entries(SCRIPT_IMPORTS)
    .filter(([local]) => isUsed(local, code))
    .map(([, clause]) => `import ${clause};\n`);
  return { [path]: [imports.join(''), lines(code)].filter(Boolean).join('\n') };
}

const indented = (code: string): string =>
  code === '' ? '' : lines(code).replace(/^(?=.)/gm, '  ');

/** The statements as the body of a Go function. */
export function goFunc(signature: string, body: string): Example {
  return goFile(`func ${signature} {\n${indented(body)}}`);
}

/** A chi service whose `main` holds the statements, with the router as `r`. */
export function goService(body = '', declarations = ''): Example {
  const main = `func main() {\n  r := chi.NewRouter()\n${indented(body)}  http.ListenAndServe(":8080", r)\n}\n`;
  return goFile(declarations ? `${main}\n${lines(declarations)}` : main, 'main');
}

/** An Express service that holds the statements, with the application as `app`. */
export function tsService(body = ''): Example {
  return tsFile(
    `const app = express();\n${body && lines(body)}const server = app.listen(8080);`,
    'src/main.ts',
  );
}
