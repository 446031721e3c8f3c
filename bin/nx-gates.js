#!/usr/bin/env node
require('../dist/tools/cli/launch.js');
