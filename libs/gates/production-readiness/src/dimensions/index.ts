import type { Dimension } from '../dimension';
import { asyncReliability } from './infrastructure/async-reliability';
import { ci } from './infrastructure/ci';
import { containers } from './infrastructure/containers';
import { httpHardening } from './infrastructure/http-hardening';
import { licensing } from './infrastructure/licensing';
import { tooling } from './infrastructure/tooling';
import { configuration } from './operations/configuration';
import { connections } from './operations/connections';
import { degradation } from './operations/degradation';
import { health } from './operations/health';
import { logging } from './operations/logging';
import { metrics } from './operations/metrics';
import { resilience } from './operations/resilience';
import { tracing } from './operations/tracing';
import { apiDocs } from './quality/api-docs';
import { caching } from './quality/caching';
import { concurrency } from './quality/concurrency';
import { dependencies } from './quality/dependencies';
import { idempotency } from './quality/idempotency';
import { linting } from './quality/linting';
import { migrations } from './quality/migrations';
import { performance } from './quality/performance';
import { technicalDebt } from './quality/technical-debt';
import { testing } from './quality/testing';
import { accessControl } from './security/access-control';
import { authentication } from './security/authentication';
import { cors } from './security/cors';
import { encryption } from './security/encryption';
import { inputValidation } from './security/input-validation';
import { multiTenancy } from './security/multi-tenancy';
import { rateLimiting } from './security/rate-limiting';
import { secrets } from './security/secrets';
import { sqlSafety } from './security/sql-safety';
import { apiVersioning } from './structure/api-versioning';
import { bootstrap } from './structure/bootstrap';
import { coreDependencies } from './structure/core-dependencies';
import { domainModeling } from './structure/domain-modeling';
import { errors } from './structure/errors';
import { naming } from './structure/naming';
import { nilSafety } from './structure/nil-safety';
import { pagination } from './structure/pagination';
import { resourceLeaks } from './structure/resource-leaks';
import { routeOrganization } from './structure/route-organization';
import { runtimeSafety } from './structure/runtime-safety';

/** In the order of their numbers. */
export const DIMENSIONS: readonly Dimension[] = [
  asyncReliability,
  ci,
  containers,
  httpHardening,
  licensing,
  tooling,
  configuration,
  connections,
  degradation,
  health,
  logging,
  metrics,
  resilience,
  tracing,
  apiDocs,
  caching,
  concurrency,
  dependencies,
  idempotency,
  linting,
  migrations,
  performance,
  technicalDebt,
  testing,
  accessControl,
  authentication,
  cors,
  encryption,
  inputValidation,
  multiTenancy,
  rateLimiting,
  secrets,
  sqlSafety,
  apiVersioning,
  bootstrap,
  coreDependencies,
  domainModeling,
  errors,
  naming,
  nilSafety,
  pagination,
  resourceLeaks,
  routeOrganization,
  runtimeSafety,
].sort((a, b) => a.number - b.number);
