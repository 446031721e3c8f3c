import type { Framework } from './framework';
import { nestRoutes } from './nestjs-routes';

export const nestjs: Framework = {
  name: 'NestJS',
  module: /^@nestjs\/(core|common)#/,
  serves: /^@nestjs\/core#NestFactory\.create$/,
  declares: nestRoutes,
  provides: {
    // The module only configures the guard, and limits nothing by itself.
    'rate-limit': /^@nestjs\/throttler#ThrottlerGuard|^nestjs-rate-limiter#RateLimiterGuard/,
    'graceful-shutdown': (code) =>
      code.named('call', 'enableShutdownHooks').filter(({ args }) => args[0]?.name !== 'app'),
    'health-endpoint': /^@nestjs\/terminus#HealthCheck$/,
    'input-validation': /^@nestjs\/common#ValidationPipe|^nestjs-zod#ZodValidationPipe/,
    'structured-logger': (code) => [
      ...code.uses(/^(nestjs-pino|nest-winston)#/),
      ...code
        .callsTo(/^@nestjs\/common#ConsoleLogger$/)
        .filter((call) => code.option(call, 'json')),
    ],
    'api-docs': /^@nestjs\/swagger#SwaggerModule\./,
    'api-versioning': (code) => code.named('call', 'enableVersioning'),
    authentication: /^@nestjs\/passport#AuthGuard/,
    metrics: /^@willsoto\/nestjs-prometheus#/,
    tracing: /^nestjs-otel#/,
  },
  cors: [{ from: /\.enableCors$/, openByDefault: true }],
};
