import { testCoverage } from '#gates/test-coverage';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(testCoverage);
