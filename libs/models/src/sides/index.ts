import { anyOf, anyWord } from '#core';

/** Where a framework runs a file, by the file's path in its project. */
export interface SideConventions {
  /** The packages that bring these conventions. */
  packages: RegExp;
  server?: RegExp;
  browser?: RegExp;
  /** In a page, the exports that stay on the server. */
  serverExports?: RegExp;
}

export const SIDE_CONVENTIONS: readonly SideConventions[] = [
  {
    packages: /^next(\/|$)/,
    // Under app/, a page is a server component unless it says "use client".
    server:
      /^(src\/)?(pages\/api\/|(middleware|proxy|instrumentation)\.\w+$|app\/(.*\/)?(route|page|layout|sitemap|robots)\.\w+$)/,
    serverExports: /^(getServerSideProps|getStaticProps|getStaticPaths)$/,
  },
  {
    packages: /^(@remix-run\/|@react-router\/|react-router$)/,
    server: /\.server(\.\w+$|\/)/,
    browser: /\.client(\.\w+$|\/)/,
    serverExports: /^(loader|action)$/,
  },
  {
    packages: /^(nuxt|#app|#imports)(\/|$)/,
    server: /^(src\/)?server\/|\.server\.\w+$/,
    browser: /^(src\/|app\/)?(components|composables|layouts|middleware|pages|plugins|stores?)\//,
  },
  {
    packages: /^(@sveltejs\/kit|\$app)(\/|$)/,
    server: /[+.]server\.\w+$|\/lib\/server\//,
    browser: /\/\+(page|layout)\.[jt]s$|\.(client|svelte)\.[jt]s$/,
  },
];

const whole = (names: string): RegExp => new RegExp(`^${anyWord(names)}(/|$)`);

/** Modules that cannot load in a browser, or that render a page or an e-mail to text. */
export const SERVER_MODULES = anyOf([
  whole(`fs child_process cluster net tls http https http2 dns os worker_threads async_hooks server-only
    express fastify koa koa-router @koa h3 @nestjs @hapi/hapi @hono/node-server @grpc/grpc-js
    next/server next/headers @remix-run/node @react-router/node react-dom/server
    pg mysql2? postgres knex typeorm sequelize mongoose mongodb ioredis redis bullmq bull kafkajs amqplib
    nodemailer @react-email jsx-email mjml-react @faire/mjml-react`),
  /^hono$/,
]);

/** Modules that draw a user interface. Most can do that on a server too. */
export const UI_MODULES =
  whole(`react react-dom react-native react-router-dom preact solid-js svelte vue
  vue-router pinia vuex @vueuse lit @angular jquery mobx-react @tanstack/(react|vue)-query swr`);

/** Calls that only make sense in a page that is running. */
export const BROWSER_CALLS = anyOf([
  /^(react|preact\/hooks)#use(State|Effect|LayoutEffect|Reducer|Ref)$/,
  /^react-dom(\/client)?#(createRoot|hydrateRoot|render|hydrate)$|^vue#(createApp|onMounted)$/,
  /^@angular\/platform-browser[\w-]*#/,
]);

export const BROWSER_GLOBALS = /^(window|document|localStorage|sessionStorage)$/;
