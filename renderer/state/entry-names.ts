// What the window calls tests and descriptions.
import type { DescriptionSpec, TestSpec } from '../../engine/analysis/document/schema.ts';
import type { Catalogue } from '../../engine/analysis/requests/catalogue.ts';

export const descriptionName = ({ descriptions }: Catalogue, { summary }: DescriptionSpec): string =>
  descriptions.find(({ id }) => id === summary)?.label ?? summary;

export const testName = ({ tests }: Catalogue, { test }: TestSpec): string =>
  `“${tests.find(({ id }) => id === test)?.label ?? test}”`;
