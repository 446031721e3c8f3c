import { quote } from 'shell-quote';
import { joinPath } from '#core';
import { installCommands, reportCommands, REPORTS, type Pipeline } from './pipeline';

// Debian's own Go is too old to read most modules. The latest reads any.
const INSTALL_GO = [
  'GO_VERSION=$(curl -fsSL "https://go.dev/VERSION?m=text" | sed -n 1p)',
  'curl -fsSL "https://go.dev/dl/$GO_VERSION.linux-$(dpkg --print-architecture).tar.gz" | tar -xz -C /usr/local',
  'export PATH="/usr/local/go/bin:$PATH"',
];

export function gitlabJob(pipeline: Pipeline): object {
  const { manager, verifyTarget, nodeVersion, goVersionFile, directory } = pipeline;
  const enter = directory === '.' ? [] : [`cd ${quote([directory])}`];
  const inReports = (file: string): string => joinPath(directory, REPORTS, file);
  const verify = [
    'export NX_BASE="${CI_MERGE_REQUEST_DIFF_BASE_SHA:-$CI_COMMIT_BEFORE_SHA}"',
    '# A first push, a force push and a manual run have no commit to compare with.',
    'if git cat-file -e "$NX_BASE^{commit}" 2> /dev/null; then',
    `  ${manager.exec} nx affected -t ${verifyTarget}`,
    'else',
    `  ${manager.exec} nx run-many -t ${verifyTarget}`,
    'fi',
  ];
  return {
    'nx-gates': {
      image: `node:${nodeVersion}`,
      rules: [
        { if: '$CI_PIPELINE_SOURCE == "merge_request_event"' },
        { if: '$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH' },
      ],
      variables: { GIT_DEPTH: '0', HUSKY: '0' },
      before_script: [...(goVersionFile ? INSTALL_GO : []), ...enter, ...installCommands(pipeline)],
      script: [verify.join('\n')],
      after_script: [
        ...enter,
        ...reportCommands(pipeline, {
          html: 'index.html',
          gitlab: 'code-quality.json',
          junit: 'junit.xml',
        }),
      ],
      artifacts: {
        when: 'always',
        paths: [inReports(''), joinPath(directory, '.gates/reports/**/*.log')],
        reports: { codequality: inReports('code-quality.json'), junit: inReports('junit.xml') },
      },
    },
  };
}
