# yaml-language-server: $schema=../config.schema.json
version: 1
gates:
  production-readiness:
    provided:
      ci: The pipeline is .ci/run.
