export * from './frameworks/framework';
export * from './frameworks/index';
export * from './sides/index';
export * from './profiles/ring';
export * from './programs/index';
export * from './operations/index';
export * from './libraries/index';
export * from './requests/index';
