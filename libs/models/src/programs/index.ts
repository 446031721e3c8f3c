import { anyOf } from '#core';

/** Libraries that parse a command line into commands. */
export const COMMAND_LINES = anyOf([
  /(spf13\/cobra|urfave\/cli|kingpin|alecthomas\/kong|mitchellh\/cli|hashicorp\/cli|ffcli)#/,
  /^(commander|yargs(\/yargs)?|@oclif\/core|cac|clipanion|citty|meow|sade|nest-commander)#/,
]);

/** Calls that take messages or jobs from a broker. */
export const CONSUMES = anyOf([
  /(amqp|rabbitmq).*\.(Consume(WithContext)?|consume)$|^kafkajs#.*\.run$/,
  /kafka-go#NewReader|sarama#NewConsumer|nats.*\.(Queue)?[sS]ubscribe$|^bullmq#Worker$/,
  /^bull#.*\.process$/,
  /^@nestjs\/(bull(mq)?#Processor|core#NestFactory\.createMicroservice)|asynq#NewServer/,
  /sqs.*(ReceiveMessage|Consumer\.create)|pubsub.*\.Receive$/,
]);

/** Schedulers, and servers of other protocols than HTTP. */
export const LONG_RUNNING =
  /robfig\/cron#New|gocron#New|^(node-)?cron#|temporal.*worker#|^google\.golang\.org\/grpc#NewServer|^@grpc\/grpc-js#Server$/;

/** Calls that put an application on a page. */
export const MOUNTS_PAGE =
  /^(react-dom(\/client)?#(createRoot|hydrateRoot|render)|vue#createApp|@angular\/platform-browser[\w-]*#(bootstrap|platform))/;

/** Frameworks that make pages of files. */
export const PAGE_FRAMEWORKS = /^(next(\/\w+)?|@remix-run\/react|nuxt(\/\w+)?|@sveltejs\/kit)#/;

/** Shells that make a desktop application of a page. */
export const DESKTOP_SHELLS = /^electron#|wailsapp\/wails#Run/;

/** The exports that frameworks call by their name, so that no code of the project mentions them. */
export const CALLED_BY_NAME =
  /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|loader|action|middleware|proxy|register|handle|handler|getServerSideProps)$/;
