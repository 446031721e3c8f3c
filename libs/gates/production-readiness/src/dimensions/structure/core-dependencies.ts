import { defineRule } from '#core';
import { RING } from '#models';
import { flag, goFile, goService, inEachLanguage, tsFile, tsService } from '#rules';
import {
  aboutProject,
  CODE,
  hasGo,
  isDeployed,
  RING_CONFIG,
  type Dimension,
} from '../../dimension';
import { lineWith } from '../common-questions';

/** The oldest release lines that are accepted. They rise only with a release of nx-gates. */
const OLDEST = { go: 21, node: 20 };

const SAME_JOB: Record<string, RegExp> = {
  'web frameworks':
    /^(koa|hono)$|(gin-gonic\/gin|labstack\/echo|gofiber\/fiber|go-chi\/chi|gorilla\/mux)$/,
  loggers: /^(pino|winston|bunyan|go\.uber\.org\/zap)$|(rs\/zerolog|sirupsen\/logrus)$/,
  'HTTP clients': /^(axios|got|ky|superagent|node-fetch|request)$/,
  ORMs: /^(@prisma\/client|typeorm|sequelize|drizzle-orm|gorm\.io\/gorm|entgo\.io\/ent)$/,
};

export const coreDependencies: Dimension = {
  number: 28,
  title: 'Core dependencies',
  category: 'structure',
  applies: CODE,
  evidence: ({ frameworks, wide }) =>
    frameworks.map(({ name, module }) => [`It is built on ${name}`, wide.uses(module)[0]]),
  rules: [
    defineRule({
      id: 'readiness/outdated-runtime',
      severity: 'medium',
      confidence: 'inferred',
      summary: `A service targets a Go older than 1.${OLDEST.go}, or ships a Node.js older than ${OLDEST.node}.`,
      why: 'Those releases get no security fixes.',
      remedy: 'Move to a supported release.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: { ...goService(), 'go.mod': 'module shop\n\ngo 1.16\n' },
            good: { ...goService(), 'go.mod': 'module shop\n\ngo 1.24\n' },
          },
          typescript: {
            bad: { Dockerfile: 'FROM node:16-alpine\n' },
            good: { Dockerfile: 'FROM node:24-alpine\n' },
          },
          nearMiss: { ...goFile('const Version = 1'), 'go.mod': 'module library\n\ngo 1.16\n' },
        }),
      needs: ['dockerfiles', 'goMod', 'kind'],
      *check(facts) {
        const { goMod, dockerfiles } = facts;
        const version =
          goMod?.content.findLast(({ verb }) => verb === 'go' || verb === 'toolchain')?.args[0] ??
          '';
        // A library names the oldest Go that it supports, which is no fault.
        if (goMod?.own && isDeployed(facts) && Number(version.split('.')[1]) < OLDEST.go)
          yield {
            ...lineWith(goMod, /^go /),
            message: `The module targets Go ${version}.`,
            subject: 'go',
          };
        for (const {
          path: file,
          shipped: [base],
        } of dockerfiles) {
          if (base && Number(/(?:^|\/)node:(\d+)/.exec(base.image)?.[1]) < OLDEST.node)
            yield { file, line: base.line, message: `The image runs ${base.image}.` };
        }
      },
    }),
    defineRule({
      id: 'readiness/overlapping-libraries',
      severity: 'low',
      standing: 'optional',
      summary: 'A project imports two libraries that do the same job.',
      why: 'Each needs its own settings, updates and knowledge.',
      remedy: 'Settle on one.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('var a, b = chi.NewRouter(), gin.New()'),
            good: goFile('var a, b = chi.NewRouter(), chi.NewRouter()'),
          },
          typescript: {
            bad: tsFile("import got from 'got';\nimport ky from 'ky';"),
            good: tsFile("import got from 'got';"),
          },
          nearMiss: tsFile("import pino from 'pino';\nimport pinoHttp from 'pino-http';"),
        }),
      needs: ['code'],
      *check({ code }) {
        const imports = code.files.flatMap((file) => file.imports).filter(({ isType }) => !isType);
        for (const [job, pattern] of Object.entries(SAME_JOB)) {
          const [first, ...rest] = imports.filter(({ module }) => pattern.test(module));
          const second = rest.find(
            ({ module, node }) =>
              module !== first?.module && node.file.semantics === first?.node.file.semantics,
          );
          if (first && second)
            yield flag(second.node, `${first.module} and ${second.module} are both ${job}.`, {
              subject: job,
            });
        }
      },
    }),
    defineRule({
      id: 'readiness/ring-no-lib-commons',
      severity: 'critical',
      confidence: 'inferred',

      traits: { vetoes: true, ring: true },
      summary: 'A Go service does not use lib-commons.',
      why: 'The Ring standards take logging, telemetry and connections from it.',
      remedy: 'Use github.com/LerianStudio/lib-commons.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: { ...RING_CONFIG, ...goService() },
            good: {
              ...RING_CONFIG,
              ...goService(),
              'start.go':
                'package main\n\nimport "github.com/LerianStudio/lib-commons/v2/commons"\n\nvar launcher = commons.NewLauncher()\n',
            },
          },
          nearMiss: { ...RING_CONFIG, ...tsService() },
        }),
      needs: ['anchor', 'code', 'kind', 'wide'],
      check: (facts) =>
        isDeployed(facts) && hasGo(facts) && facts.wide.uses(RING.commons).length === 0
          ? [aboutProject(facts, 'No use of lib-commons was detected.')]
          : [],
    }),
  ],
};
