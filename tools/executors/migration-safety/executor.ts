import { migrationSafety } from '#gates/migration-safety';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(migrationSafety);
