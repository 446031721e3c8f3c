version: 1
gates:
  production-readiness:
    provided:
      rate-limit: The gateway limits each client.
      security-headers: The gateway adds them.
      tracing: The service mesh traces every request.
      metrics: The service mesh reports them.
  test-coverage:
    enabled: true
    exclude: [apps/api/src/main.ts] # It only starts the server.
