import type { Framework } from './framework';

export const nodeHttp: Framework = {
  name: 'node:http',
  module: /^http[s2]?#create(Secure)?Server$/,
  serves: /^http[s2]?#(create(Secure)?Server\(\)|Server(\(\))?)\.listen$|^(Bun|Deno)\.serve$/,
  provides: {},
  cors: [],
};
