import { CONFIG_VERSION } from '#core';
import { PACKAGE_NAME } from '../../package-info';

export const STARTER_CONFIG = `# yaml-language-server: $schema=../node_modules/${PACKAGE_NAME}/config.schema.json
version: ${CONFIG_VERSION}

# The ref that changes are compared with. Defaults to nx.json's defaultBase, then main.
# base: origin/main

# Files that no gate judges.
# ignore: ['vendor/**']

# gates:
#   verify-code:
#     checks:
#       e2e: off # or a shell command

# hooks:
#   commit-msg:
#     conventional: true

# A rule's severity: critical, high, medium, low or off. "nx-gates explain" lists the rules.
# rules:
#   code/files-changed-during-checks: low
`;
