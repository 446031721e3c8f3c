import { specCheck } from '#gates/spec-check';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(specCheck);
