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
import { next, nextPages } from './next';
import { nodeHttp } from './node-http';
import { nuxt } from './nuxt';
import { remix } from './remix';
import { sveltekit } from './sveltekit';
import { trpc } from './trpc';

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
  next,
  nextPages,
  remix,
  nuxt,
  sveltekit,
  trpc,
  nodeHttp,
];
