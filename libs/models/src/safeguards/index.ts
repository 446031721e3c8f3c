import { anyOf } from '#core';

/** The settings that switch the check of TLS certificates off, each with the value that does it. */
export const TLS_SWITCHES: ReadonlyMap<string, string> = new Map([
  ['InsecureSkipVerify', 'true'],
  ['rejectUnauthorized', 'false'],
  ['strictSSL', 'false'],
  ['tlsAllowInvalidCertificates', 'true'],
  ['tlsInsecure', 'true'],
  ['NODE_TLS_REJECT_UNAUTHORIZED', '0'],
]);

/** Settings beside such a switch by which the program checks the peer itself. */
export const CHECKS_PEER = /^(Verify(PeerCertificate|Connection)|requestCert)$/;

/** Calls that end the process, which no recovery stops. */
export const EXITS = /^(os#Exit|(log|.*\/logrus)#Fatal(f|ln)?)$/;
export const PANICS = /^(panic|(log|.*\/logrus)#Panic(f|ln)?)$/;

/** Modules that only tests and their harnesses import. */
export const TEST_LIBRARIES = anyOf([
  /^(testing|net\/http\/httptest)(\/|$)/,
  /\/(godog|ginkgo|gomega|testify|goconvey|dockertest|testcontainers-go|httpexpect|gomock)(\/|$)/,
]);

/** Modules with which a command reads its arguments. */
export const COMMAND_LIBRARIES = /^flag$|\/(cobra|pflag|kong|kingpin|go-flags)$|urfave\/cli/;

/** Modules whose calls reach a database or a broker. */
export const CONNECTS =
  /^(database\/sql|gorm\.io\/gorm)#|(golang-migrate|\/goose|\/pgx|\/sqlx|go-redis|mongo-driver|amqp)[^#]*#/;

/** Calls that fail on malformed text, and for no other reason. */
export const PARSES = anyOf([
  /^(strconv#(Atoi|Parse\w+)|time#Parse\w*|net\/(url|mail|netip)#Parse\w*|regexp#Compile)$/,
  /^encoding\/\w+#(Unmarshal|.*Decode(String)?)$|(uuid|ulid|decimal|yaml)#(Parse|FromString|NewFromString|Unmarshal)$/,
]);
