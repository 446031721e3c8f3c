import { docReview } from '#gates/doc-review';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(docReview);
