import { joinPath } from '#core';
import { installCommands, reportCommands, REPORTS, type Pipeline } from './pipeline';

export function githubWorkflow(pipeline: Pipeline): object {
  const { manager, branch, verifyTarget, nodeVersion, goVersionFile, directory } = pipeline;
  const always = '${{ !cancelled() }}';
  const setUpGo = goVersionFile && {
    uses: 'actions/setup-go@v5',
    with: { 'go-version-file': joinPath(directory, goVersionFile) },
  };
  return {
    name: 'Gates',
    on: { pull_request: {}, merge_group: {}, push: { branches: [branch] } },
    permissions: { contents: 'read', actions: 'read' },
    jobs: {
      verify: {
        'runs-on': 'ubuntu-latest',
        ...(directory !== '.' && { defaults: { run: { 'working-directory': directory } } }),
        env: { HUSKY: '0' },
        steps: [
          {
            name: 'Check out the whole history, to find the merge base',
            uses: 'actions/checkout@v4',
            with: { 'fetch-depth': 0 },
          },
          { uses: 'actions/setup-node@v4', with: { 'node-version': nodeVersion } },
          ...(setUpGo ? [setUpGo] : []),
          { name: 'Install', run: installCommands(pipeline).join('\n') },
          {
            name: 'Set NX_BASE to the merge base, or on a push to the last commit that passed',
            uses: 'nrwl/nx-set-shas@v4',
            with: { 'main-branch-name': branch },
          },
          { name: 'Verify', run: `${manager.exec} nx affected -t ${verifyTarget}` },
          {
            name: 'Annotate and write the reports',
            if: always,
            run: [
              `${manager.exec} nx-gates report --format github || true`,
              ...reportCommands(pipeline, {
                html: 'index.html',
                sarif: 'gates.sarif',
                junit: 'junit.xml',
              }),
            ].join('\n'),
          },
          {
            uses: 'actions/upload-artifact@v4',
            if: always,
            with: {
              name: REPORTS,
              path: [REPORTS, '.gates/reports/**/*.log']
                .map((glob) => joinPath(directory, glob))
                .join('\n'),
              'include-hidden-files': true,
            },
          },
        ],
      },
    },
  };
}
