import { anyOf } from '#core';

/** Loggers that write a line of text, whatever they are given. */
export const PLAIN_LOGGERS = anyOf([
  /^(console|log|fmt|testing|debug|loglevel|npmlog|consola|signale|fancy-log|@actions\/core)#/,
  /^@nestjs\/common#|golang\/glog#/,
]);

/** Services that collect errors, and so show a failed request without traces. */
export const ERROR_TRACKERS =
  /^@(sentry|bugsnag|honeybadger-io)\/|^rollbar#|getsentry\/sentry-go|bugsnag-go/;

/** The files in which a framework, a host or a proxy is told which headers to send. */
export const HOST_CONFIGS = anyOf([
  /(^|\/)(next|nuxt|nitro|svelte|astro|remix|app)\.config\.[cm]?[jt]s$/,
  /(^|\/)(vercel|firebase|serve|staticwebapp\.config)\.json$|(^|\/)(netlify|fly)\.toml$/,
  /(^|\/)(app|render|serverless|customHttp|[\w.-]*(ingress|traefik|gateway|compose)[\w.-]*)\.ya?ml$/,
]);

/** What turns such headers on there without naming one. */
export const HEADER_SETTINGS =
  /['"](next-safe|next-secure-headers|nuxt-security|@nosecone\/\w+)['"]|\b(csp:\s*\{|stsSeconds|frameDeny)/;
