import { anyOf, anyWord } from '#core';

const official = (names: string): RegExp =>
  new RegExp(
    String.raw`^((docker\.io|mirror\.gcr\.io|public\.ecr\.aws/docker)/)?(library/)?${anyWord(names)}([:@]|$)`,
  );

/** What is known of base images, as patterns over their names. */
export const IMAGES = {
  /** They switch to another user themselves, or their entry point does. */
  unprivileged: anyOf([
    /nonroot|non-root|unprivileged|rootless|^(docker\.io\/)?bitnami\/|ubi\d+\/(nodejs|go-toolset)/,
    /(chainguard|^cgr\.dev)\/(?!.*wolfi-base)|linuxserver\/|lambda\//,
    /(^|\/)(nginx|httpd|caddy|postgres|mysql|mariadb|mongo|redis|rabbitmq)([:@]|$)/,
  ]),
  /** Of any other image, root can only be assumed. */
  root: anyOf([
    official(
      'scratch alpine busybox debian ubuntu fedora centos rockylinux almalinux amazonlinux golang node python oven/bun',
    ),
    // A digest with no tag may be that of the nonroot image.
    /^gcr\.io\/distroless\/[\w-]+(:|$)/,
  ]),
  toolchain: /(^|\/)(golang|node|bun)([:@]|$)/,
  /** Their name holds the version, and "latest" only follows its security fixes. */
  rolling: /distroless\/|chainguard\/|^cgr\.dev\//,
};

/** Commands with which an entry point starts the program as another user. */
export const DROPS_PRIVILEGES =
  /\b(gosu|su-exec|setpriv|runuser|chpst|(s6-)?setuidgid|s6-applyuidgid|fixuid)\b|--userspec|\bsu +(-\S* +)*[\w$"]|\bsudo +(-\w+ +)*-u\b/;

/** What an image for people or for CI starts, in place of a service. */
export const STARTS_A_TOOL = new RegExp(
  `^(\\S*/)?${anyWord(`(ba|z|a|fi)?sh$ (ba|z|a)?sh.-[il]+$ sleep tail cat$ true make air reflex dlv nodemon goose migrate flyway atlas buf protoc
  golangci-lint eslint jest vitest playwright cypress k6 psql kubectl terraform python3?.-m.http.server go.(test|build|vet|generate)
  (npm|pnpm|yarn|bun|npx).(run.)?(test|lint|dev|build|migrate|prisma|playwright)`)}(?![\\w./-])`,
);
