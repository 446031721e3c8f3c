/** Where a library takes the key with which it signs or encrypts. */
export interface KeyUse {
  /** A pattern over the origin of the callee, or of the plugin that a call registers. */
  origin: RegExp;
  argument?: number;
  /** The key in its options. */
  option?: RegExp;
}

export const KEY_USES: readonly KeyUse[] = [
  { origin: /^(jsonwebtoken|hono\/jwt|@tsndr\/cloudflare-worker-jwt)#(sign|verify)$/, argument: 1 },
  {
    origin: /^jwt-simple#(en|de)code$|^cookie-signature#(un)?sign$|^jose#jwt(Verify|Decrypt)$/,
    argument: 1,
  },
  { origin: /^jose#(Sign|Encrypt)JWT.*\.(sign|encrypt)$|^cookie-parser#$|^keygrip#$/, argument: 0 },
  {
    origin: /^crypto#create(Hmac|Cipheriv|Decipheriv)$|^crypto-js#(AES\.(en|de)crypt|Hmac\w+)$/,
    argument: 1,
  },
  { origin: /^crypto\/hmac#New$|jwtauth#New$/, argument: 1 },
  { origin: /jwt.*\.SignedString$|^crypto\/aes#NewCipher$|chacha20poly1305#NewX?$/, argument: 0 },
  {
    origin: /sessions(#NewCookieStore|\/cookie#NewStore)$|securecookie#New$|gorilla\/csrf#Protect$/,
    argument: 0,
  },
  { origin: /^[^#]*(jwt|session)[^#]*#/i, option: /^(secret|secretOrKey|keys?|SigningKey|Key)$/ },
  { origin: /^(@fastify\/cookie|next-auth|better-auth)#/, option: /^secret$/ },
  { origin: /^iron-session#/, option: /^password$/ },
];

/** Calls that take a function which returns the key. */
export const KEY_CALLBACKS = /jwt(-go)?#(NewParser\(\)\.)?Parse(WithClaims)?$/;

/** Services whose tokens only let a program report its use, and so are shipped with it. */
export const TAKES_TELEMETRY =
  /\b(mixpanel|amplitude|segment|posthog|rudder\w*|bugsnag|analytics|telemetry)\b.* (token|key)$/;

/** What a service logs in to. The password is theirs to accept, so a fallback opens nothing here. */
export const BACKING_SERVICE =
  /\b(db|database|postgres\w*|pg|mysql|mariadb|mongo\w*|redis|valkey|clickhouse|elastic\w*|\w*mq|amqp|rabbit|kafka|nats|smtp|mail|minio|ldap)\b/;

/** The browser editions of vendors' libraries. Every visitor gets the token with which one starts. */
export const BROWSER_SDK =
  /^(@[\w-]+\/browser(-[\w-]+)?|(@[\w-]+\/)?[\w-]+-browser)#(\w+\.)?(init|load|start)$/;

/** Files that a migration tool loads by their name. */
export const MIGRATION_CONFIG =
  /^(knexfile|ormconfig|(drizzle|prisma|mikro-orm|kysely)\.config|migrate-mongo-config)$/;
