import { GO_INPUT_FUNCTIONS, GO_REQUESTS } from './go';
import { NODE_INPUT_FUNCTIONS, NODE_REQUESTS } from './node';

export { GRPC_SERVICE } from './go';
export {
  express as PLAIN_REQUEST,
  INPUT_DECORATORS,
  REQUEST_DECORATOR,
  RESPONSE_DECORATOR,
} from './node';
export type * from './request-model';

export const REQUESTS = [...GO_REQUESTS, ...NODE_REQUESTS];
export const INPUT_FUNCTIONS = [...GO_INPUT_FUNCTIONS, ...NODE_INPUT_FUNCTIONS];
