import { anyOf } from '#core';

/** Loggers that write a line of text, whatever they are given. */
export const PLAIN_LOGGERS = anyOf([
  /^(console|log|fmt|testing|debug|loglevel|npmlog|consola|signale|fancy-log|@actions\/core)#/,
  /^@nestjs\/common#|golang\/glog#/,
]);

/** Calls with a level on any library's logger. */
export const LEVELLED_LOGGERS =
  /^@nestjs\/common#(Console)?Logger|^(?!console#)[^#]*#.*\b([iI]nfo|[wW]arn)f?$/;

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

/** How each HTTP client is given a time limit. */
export const HTTP_CLIENTS = {
  /** These take it from their client or a context, and all others from the options of a call. */
  limitedByClient: /^net\/http#|resty#/,
  clients: /^net\/http#Client$|resty#New$/,
  onDefault: /^net\/http#(DefaultClient\.)?(Get|Post|PostForm|Head|Do)$/,
  limitedByDefault: /^ky#/,
  /** Calls that make a client whose options hold for each of its calls. */
  instances: /^(axios#create|got#extend|@nestjs\/axios#HttpModule\.register(Async)?)$/,
  onInstance: /create\(|extend\(|Instance|HttpService/,
  /** Their options come after a body. */
  withBody: /axios.*[.#](post|put|patch)$/,
};
