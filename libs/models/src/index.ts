export * from './frameworks/framework';
export * from './frameworks/index';
