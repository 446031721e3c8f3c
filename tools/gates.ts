import type { GateManifest } from '#core';
import { verifyCode } from '#gates/verify-code';

/** Every gate, in the order in which reports show them. */
export const GATES: readonly GateManifest[] = [verifyCode];
