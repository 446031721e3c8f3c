# yaml-language-server: $schema=../config.schema.json
version: 1
gates:
  production-readiness:
    provided:
      ci: The pipeline is .ci/run.
  # On for every library. The projects outside libs/ switch it off.
  test-coverage:
    enabled: true
    target: test
    reports: ['coverage/{projectRoot}/coverage-final.json']
