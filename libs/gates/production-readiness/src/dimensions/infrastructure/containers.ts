import { defineRule, nameOf, type Example, type Location, type Violation } from '#core';
import { IMAGES } from '#models';
import { isComposeFile, type Dockerfile } from '#readers/delivery';
import {
  HOUSE,
  inEachLanguage,
  INFERRED,
  isPlaceholder,
  isSampleFile,
  isSecretName,
  OPTIONAL,
  type HoldsSecret,
} from '#rules';
import { isDeployed, type Dimension, type Evidence } from '../../dimension';
import {
  dropsPrivileges,
  instructionsOf,
  isGivenUser,
  isHosted,
  isToolImage,
  keepsFiles,
  lastOf,
  runsService,
} from '../../project/images';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

const ROOT = /^(root|0)(:|$)/;
const BUILDS =
  /\b(go (build|install)|(npm|pnpm|yarn|bun)\b[^&;|]{0,500}\b(ci|install|i|build)|yarn\s*($|&&|--)|tsc|make)\b/;

/** Whether its last step leaves only the packages that production needs, so a second stage gains little. */
function shipsNoBuildTools(runs: readonly { text: string }[]): boolean {
  return /\b(ci|install|prune)\b[^&;|]{0,200}--(omit[= ]dev|prod|only[= ]prod)/.test(
    runs.at(-1)?.text ?? '',
  );
}

const at = ({ path }: Dockerfile, { line }: { line: number }): Location => ({
  file: path,
  line,
  column: 1,
});
const image = (text: string): Example => ({ Dockerfile: `${text}\n` });

export const containers: Dimension = {
  number: 24,
  title: 'Container security',
  category: 'infrastructure',
  applies: {
    isMet: ({ dockerfiles }) => dockerfiles.length > 0,
    otherwise: 'It has no Dockerfile for production.',
    unassessed: isDeployed,
  },
  evidence: ({ dockerfiles }) =>
    dockerfiles.flatMap((file): Evidence[] => {
      const [user, last] = [lastOf(file, 'USER'), file.stages.at(-1)];
      return [
        [
          'The image has a user of its own',
          user && !ROOT.test(user.text) ? at(file, user) : undefined,
        ],
        [
          'The image is built in stages',
          last && file.stages.length > 1 ? at(file, last) : undefined,
        ],
      ];
    }),
  rules: [
    defineRule({
      id: 'readiness/container-runs-as-root',
      severity: 'critical',

      traits: { vetoes: true },
      summary: 'An image runs its program as root.',
      why: 'A fault in the program then gives full control of the container, and a start on the host.',
      remedy: 'End the last stage with USER and an unprivileged user.',
      blocks:
        'For the image that runs the service, on a base that is known to start as root. Not where an entry ' +
        'point drops privileges, the base or the deployment sets a user, or the image is a tool or is published for others to run.',
      examples: () =>
        inEachLanguage({
          any: {
            bad: image('FROM alpine:3.21\nRUN adduser -D shop\nCMD ["/shop"]'),
            good: image('FROM alpine:3.21\nRUN adduser -D shop\nUSER shop\nCMD ["/shop"]'),
          },
          nearMiss: image(
            'FROM golang:1.24 AS build\nUSER root\nFROM gcr.io/distroless/static:nonroot',
          ),
        }),
      needs: [...DISTRIBUTION, 'code', 'kind', 'texts'],
      *check(facts) {
        const isForOthers = isDistributed(facts);
        let isListed = false;
        for (const file of facts.dockerfiles) {
          const [user, base, last] = [lastOf(file, 'USER'), file.shipped[0], file.shipped.at(-1)];
          if (!base || !last || isToolImage(file) || dropsPrivileges(file, facts)) continue;
          if (user ? !ROOT.test(user.text) : IMAGES.unprivileged.test(base.image)) continue;
          const isCertain = user !== undefined || IMAGES.root.test(base.image);
          const isFault = runsService(file, facts) && !isGivenUser(facts) && !isForOthers;
          // The variants of a published image follow one decision.
          const isSettled =
            isForOthers && (isListed || (keepsFiles(file, facts) && !isHosted(file, facts)));
          isListed ||= isCertain;
          yield {
            ...at(file, user ?? last),
            message: user
              ? 'The last USER is root.'
              : 'The last stage has no USER, so it runs as root.',
            subject: nameOf(file.path),
            ...(isCertain ? !isFault && HOUSE : { ...INFERRED, ...OPTIONAL }),
            ...(isSettled && OPTIONAL),
          };
        }
      },
    }),
    defineRule({
      id: 'readiness/single-stage-image',
      standing: 'house',
      severity: 'critical',

      traits: { vetoes: true },
      summary: 'An image is built and run in one stage.',
      why: 'It ships the toolchain, the package manager and the source, and every fault in them.',
      remedy: 'Build in one stage, and copy only the result into a small last one.',
      blocks:
        'Only on request. A larger image still works, and teams differ on whether that matters.',
      examples: () =>
        inEachLanguage({
          any: {
            bad: image('FROM golang:1.24\nRUN go build -o /shop'),
            good: image(
              'FROM golang:1.24 AS build\nRUN go build -o /shop\nFROM scratch\nCOPY --from=build /shop /shop',
            ),
          },
          nearMiss: image('FROM scratch\nCOPY shop /shop'),
        }),
      needs: ['dockerfiles'],
      *check({ dockerfiles }) {
        for (const file of dockerfiles) {
          const [only, second] = file.stages;
          if (!only || second || isToolImage(file)) continue;
          const runs = only.instructions.filter(
            ({ keyword, text }) => keyword === 'RUN' && BUILDS.test(text),
          );
          // Installing only what production needs, beside code that was built elsewhere, ships less.
          const lean = runs.every(({ text }) => /--(omit[= ]dev|prod|only[= ]prod)/.test(text));
          // Of any other base, it may only add a package to an image that was built well.
          const isPlainBase = IMAGES.toolchain.test(only.image) || IMAGES.root.test(only.image);
          if (runs.length > 0 || IMAGES.toolchain.test(only.image))
            yield {
              ...at(file, only),
              message: `The image is built and run in ${only.image}.`,
              subject: nameOf(file.path),
              ...((lean || !isPlainBase) && INFERRED),
              ...((!isPlainBase || shipsNoBuildTools(runs)) && OPTIONAL),
            };
        }
      },
    }),
    defineRule({
      id: 'readiness/unpinned-image',
      severity: 'medium',
      summary: 'A base image has no version, or follows "latest".',
      why: 'Two builds of one commit can differ by a major release.',
      remedy: 'Name a version or a digest.',
      examples: () =>
        inEachLanguage({
          any: { bad: image('FROM alpine'), good: image('FROM alpine:3.21') },
          nearMiss: image('ARG TAG=3.21\nFROM alpine:${TAG} AS base\nFROM base\nFROM scratch'),
        }),
      needs: ['dockerfiles'],
      check: ({ dockerfiles }) =>
        dockerfiles.flatMap((file) =>
          file.stages
            .filter(
              ({ image: name }) =>
                name !== 'scratch' &&
                !/[$@]/.test(name) &&
                /:latest$|(^|\/)[^:/]+$/.test(name) &&
                !file.stages.some((stage) => stage.name === name.toLowerCase()),
            )
            .map((stage) => ({
              ...at(file, stage),
              message: `${stage.image} names no version.`,
              ...((!file.shipped.includes(stage) ||
                IMAGES.rolling.test(stage.image) ||
                isToolImage(file)) &&
                OPTIONAL),
            })),
        ),
    }),
    defineRule({
      id: 'readiness/secret-in-image',
      severity: 'high',
      confidence: 'inferred',
      summary: 'An image holds a secret in a variable, or a copy of an env file.',
      why: 'Whoever can pull the image can read it from the layers.',
      remedy: 'Pass secrets when the container starts, or use RUN --mount=type=secret.',
      examples: () =>
        inEachLanguage({
          any: {
            bad: image('FROM alpine:3.21\nCOPY .env /app/'),
            good: image('FROM alpine:3.21\nCOPY shop /app/'),
          },
          nearMiss: image(
            'FROM alpine:3.21\nCOPY .env.example /app/\nENV DB_PASSWORD_FILE=/run/secrets/db',
          ),
        }),
      needs: ['dockerfiles'],
      *check({ dockerfiles }): Iterable<Violation & HoldsSecret> {
        for (const file of dockerfiles) {
          for (const instruction of instructionsOf(file)) {
            const { keyword, text } = instruction;
            const pairs = /^(ENV|ARG)$/.test(keyword)
              ? text.matchAll(/(?:^(?=\w+[= ])|\s(?=\w+=))(\w+)(?:=| +)["']?([^\s"']+)/g)
              : [];
            for (const [, name = '', secret = ''] of pairs)
              if (isSecretName(name) && !isPlaceholder(secret))
                yield {
                  ...at(file, instruction),
                  message: `${name} is stored in the image.`,
                  secret,
                };
            if (/^(COPY|ADD)$/.test(keyword) && /(^|[\s/])\.env(\.prod\w*)?\s/.test(text))
              yield { ...at(file, instruction), message: 'An env file is copied into the image.' };
          }
        }
      },
    }),
    defineRule({
      id: 'readiness/privileged-container',
      severity: 'high',
      confidence: 'inferred',
      summary: "A compose file gives a container the host's privileges, or its Docker socket.",
      why: 'Either is the same as root on the host.',
      remedy: 'Grant only the capabilities that it needs.',
      examples: () => {
        const compose = (line: string, name = 'compose.yaml'): Example => ({
          ...image('FROM alpine:3.21'),
          [name]: `services:\n  shop:\n    ${line}\n`,
        });
        return inEachLanguage({
          any: { bad: compose('privileged: True'), good: compose('cap_add: [NET_BIND_SERVICE]') },
          nearMiss: compose('privileged: true', 'compose.dev.yaml'),
        });
      },
      needs: ['settings'],
      check: ({ settings }) =>
        settings
          .filter(
            ({ file, key, value }) =>
              isComposeFile(file) &&
              !isSampleFile(file) &&
              ((key === 'privileged' && value.toLowerCase() === 'true') ||
                (key === 'volumes' && value.startsWith('/var/run/docker.sock'))),
          )
          .map(({ file, line, column, keys, value }) => ({
            file,
            line,
            column,
            message: `${keys[1] ?? 'A service'} can control the host.`,
            // A proxy or a monitor is given the socket in this way on purpose.
            ...(value.endsWith(':ro') && OPTIONAL),
          })),
    }),
  ],
};
