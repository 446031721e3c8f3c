import { SCRIPT_VERBS, type Framework } from './framework';

export const express: Framework = {
  name: 'Express',
  module: /^express#/,
  serves: /^express#.*\.listen$/,
  hosted: /^(express|serverless-http|@(vendia|codegenie)\/serverless-express)#$/,
  verbs: SCRIPT_VERBS,
  routing: {
    from: /^express(-promise-router|-serve-static-core)?#(?!Request|Response)/,
    makes: /^express(-promise-router)?#(Router|express)?\(\)$/,
    parts: /Router|promise-router/,
    steps: { use: 'use', route: 'path' },
  },
  provides: {
    'rate-limit': /^express-(rate-limit|slow-down|brute)#/,
    'security-headers': /^(helmet|lusca)#/,
    'health-endpoint': /^express-(healthcheck|actuator)#/,
    'input-validation':
      /^(express-validator|celebrate|express-openapi-validator|express-validation|tsoa)#/,
    'api-docs': /^(swagger-ui-express|swagger-jsdoc|express-openapi|tsoa)#/,
    authentication: /^express-(jwt|basic-auth|oauth2-jwt-bearer|openid-connect)#/,
    metrics: /^express-prom-bundle#/,
  },
  cors: [{ from: /^cors#$/, openByDefault: true }],
};
