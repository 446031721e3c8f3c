module.exports = {
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: { '^@shop/(.*)$': '<rootDir>/libs/$1/src/index.ts' },
};
