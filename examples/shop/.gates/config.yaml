version: 1
gates:
  production-readiness:
    provided:
      rate-limit: The gateway limits each client.
      security-headers: The gateway adds them.
      tracing: The service mesh traces every request.
      metrics: The service mesh reports them.
