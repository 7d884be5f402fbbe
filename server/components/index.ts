export { Component, type ComponentEvent, type ComponentOptions } from './component.ts';
export * from './layout/index.ts';
