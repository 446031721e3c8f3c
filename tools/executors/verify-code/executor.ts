import { verifyCode } from '#gates/verify-code';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(verifyCode);
