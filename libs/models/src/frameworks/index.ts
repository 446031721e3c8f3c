import { chi } from './chi';
import { echo } from './echo';
import { express } from './express';
import { fastify } from './fastify';
import { fiber } from './fiber';
import type { Framework } from './framework';
import { gin } from './gin';
import { hono } from './hono';
import { koa } from './koa';
import { nestjs } from './nestjs';
import { netHttp } from './net-http';
import { nodeHttp } from './node-http';

export const FRAMEWORKS: readonly Framework[] = [
  chi,
  gin,
  echo,
  fiber,
  netHttp,
  nestjs,
  express,
  fastify,
  koa,
  hono,
  nodeHttp,
];
