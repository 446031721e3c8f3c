import { productionReadiness } from '#gates/production-readiness';
import { gateExecutors } from '../gate-executor';

export const { single, batch } = gateExecutors(productionReadiness);
