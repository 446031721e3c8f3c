import { anyOf, anyPhrase, anyWord } from '#core';

export type CiJob = 'test' | 'lint' | 'scan';

/** How to tell that a step of a pipeline does a job. */
export interface CiTools {
  /** The start of a command line. */
  commands: RegExp;
  /** Part of the name of an action, an orb, an included template or a step's image. */
  actions: RegExp;
  /** Part of the name of a task or script that cannot be read. */
  tasks: RegExp;
}

const starting = (list: string): RegExp => new RegExp(String.raw`^${anyPhrase(list)}(?![\w-])`);
const word = (list: string): RegExp => new RegExp(`(^|[^a-z])${anyWord(list)}([^a-z]|$)`, 'i');

const SCANNERS = `govulncheck gosec codeql trivy snyk semgrep grype anchore nancy osv-scanner sonar\\w*
  dependency-(review|scanning|check) audit-ci better-npm-audit retire njsscan bearer checkmarx veracode fossa scout`;

export const CI_TOOLS: Record<CiJob, CiTools> = {
  test: {
    commands: anyOf([
      starting(`go test, gotestsum, gotest, richgo test, ginkgo, godog, go-acc, jest, vitest, mocha, ava, tap, tape,
        borp, uvu, lab, karma, jasmine, japa, cucumber-js, wdio, (c8|nyc) .*test, (node|tsx) .*--test,
        (bun|deno|ng|playwright|react-scripts|node ace|vp) test, cypress run, (newman|bru|venom|stepci|k6|artillery|schemathesis) run,
        hurl, dredd, bats, pytest, testcafe, nightwatch, codeceptjs, nx-gates (verify|check)`),
      // make's own functions, such as foreach, hide where a command starts.
      /\bgo test\b|--exit-code-from|^(c8|nyc|\$\S*) .*\b(test|jest|mocha|vitest)\b/,
    ]),
    actions: anyOf(
      [word('tests? gotest\\w* jest vitest ginkgo'), /cypress(-io)?\/(github-action|run|included)/],
      'i',
    ),
    tasks: word('tests? specs? e2e verify unit cover(age)?'),
  },
  lint: {
    commands:
      starting(`golangci-lint, staticcheck, revive, go vet, go (run|tool) .*(golangci-lint|staticcheck|revive), eslint,
      eslint_d, oxlint, biome (lint|check|ci), rome, xo, standard, ts-standard, gts, tslint, trunk check, ultracite,
      (next|ng|deno|vue-cli-service|vp) lint, nx-gates`),
    actions:
      /(?<!commit|markdown|yaml|hado|action|pr-?)lint|staticcheck|revive|biome|reviewdog|trunk-action/i,
    tasks: word('(es|ox|go)?lint(ers?|ing)? golangci vet verify'),
  },
  scan: {
    commands: anyOf([word(SCANNERS), /^(npm|pnpm|yarn|bun) (npm )?audit/], 'i'),
    actions: word(`${SCANNERS} SAST security`),
    tasks: word('security audit vuln\\w* scan'),
  },
};

/** Words by which a step that cannot be read says that it has some other job. */
export const OTHER_JOBS =
  word(`set-?up install\\w* checkout \\w*cache upload download artifacts? login auth\\w* token
  credentials build\\w* compile bundle \\w*release\\w* publish deploy\\w* push pages sign cosign tag version\\w* changelog
  changes\\w* changed filter label\\w* stale lock assign\\w* welcome triage comment notif\\w+ slack discord commit\\w*
  semantic pull-request pr cla docs? format fmt prettier spell\\w* generate gen codegen sync translat\\w+ crowdin
  i18n lang migrat\\w+ seed start stop up down wait clean\\w* codecov coveralls typecheck tsc ssh cancel status`);

/** Owners whose actions prepare a job or ship its result. */
export const PREPARES = /^(actions|docker|github|aws-actions|azure|google-github-actions)\//;

/** Programs that run a task by its name. */
export const TASK_RUNNERS =
  /^(make|nx|turbo|lerna|task|just|mage|mise|bazel|moon|rush|earthly|dagger|pre-commit|lefthook)$/;
