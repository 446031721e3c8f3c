import { codeReview } from '#gates/code-review';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(codeReview);
