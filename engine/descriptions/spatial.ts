// Descriptions that need the neighbours: their links, a Moran scatter and a map.
import * as z from 'zod';
import { Refusal } from '../base/refusal.ts';
import { counted, listed } from '../base/wording.ts';
import { sentences, zeroRule, type Figure } from '../figures/figure.ts';
import { shortNumber } from '../figures/round-numbers.ts';
import { cloudOf } from '../figures/subsets.ts';
import { demean } from '../data/group-means.ts';
import { spatialLag, weightsOver } from '../data/spatial/neighbours.ts';
import { linksOf } from '../data/spatial/weights.ts';
import { subsample } from '../data/sample.ts';
import { rowsWhere } from '../data/table.ts';
import { seriesOf } from '../diagnostics/time-series/series.ts';
import { option } from '../base/options.ts';
import { dot, gather, mean, range } from '../numerics/algebra/vectors.ts';
import { binsOf, histogramChart } from '../figures/bins.ts';
import { choropleth } from '../figures/choropleth.ts';
import { rowName, timeLabel } from '../figures/time-slots.ts';
import { defineDescription } from './declaration.ts';
import { defaultVariable, variableOption } from './variables.ts';
import { quoteName } from '../data/expression/print.ts';

export const neighbours = defineDescription({
  id: 'neighbours',
  label: 'Neighbours',
  help: 'Who is linked to whom: how the labels matched, the number of links, and any islands.',
  options: {},
  run(dataset) {
    const all = dataset.neighbours();
    const { weights, islands, warnings } = weightsOver(all, dataset.sample);
    const counts = Float64Array.from(dataset.sample.units.sizes, (_, unit) => linksOf(weights, unit).length);
    const { min, max } = range(counts);
    const rows = [[counts.length, weights.values.length, min, mean(counts), max, islands.length]];
    const note = sentences(
      `From ${all.source}.`,
      all.spec.file && 'Every unit of the data was found in the file.',
      all.unused.length > 0 &&
        `${counted(all.unused.length, 'unit')} of the file not in the data: ${listed(all.unused)}.`,
    );
    const figure = {
      id: 'links',
      title: 'Neighbours of each unit',
      note: '',
      alt: `A histogram of the units’ links, from ${min} to ${max}.`,
      legend: [],
      charts: [histogramChart(binsOf(counts), 'Neighbours', 'Units')],
    };
    return {
      details: [
        { title: 'Links', measures: [3], header: ['Units', 'Links', 'Fewest', 'Mean', 'Most', 'Islands'], rows, note },
      ],
      figures: [figure],
      warnings,
      stats: { nUnits: counts.length, nLinks: weights.values.length, nIslands: islands.length },
    };
  },
});

export const moran = defineDescription({
  id: 'moran',
  label: 'Moran scatter',
  help: 'A variable against its neighbours’ values, both as deviations from the period’s mean.',
  options: variableOption,
  run(dataset, { variable = quoteName(defaultVariable(dataset, 'variable')) }, { titleOf }) {
    const series = seriesOf(dataset, variable);
    const deviations = new Float64Array(dataset.whole.size).fill(NaN);
    demean(series.values, series.sample.periods).forEach((value, i) => (deviations[series.sample.rows[i]] = value));
    const lags = spatialLag(dataset.neighbours(), dataset.whole, deviations);
    const sample = subsample(
      series.sample,
      rowsWhere(series.sample.size, (i) => Number.isFinite(lags[series.sample.rows[i]])),
    );
    const [x, y] = [gather(deviations, sample.rows), gather(lags, sample.rows)];
    const [slope, { min, max }] = [dot(x, y) / dot(x, x), range(x)];
    if (!Number.isFinite(slope))
      throw new Refusal(
        'no-variation',
        `"${variable}" does not differ between units, or is missing for their neighbours. Choose another variable.`,
      );
    const { data, note } = cloudOf(x, y, {
      most: 2500,
      noun: 'row',
      nameOf: (i) => rowName(sample, i, titleOf),
      rows: sample.rows,
    });
    const figure: Figure = {
      id: 'moran',
      title: `Moran scatter of ${titleOf(variable)}`,
      note: sentences(
        `The line’s slope is ${shortNumber(slope)}: Moran’s I, if the weights are row-standardised.`,
        note,
      ),
      alt: `A scatter of ${titleOf(variable)} against its spatial lag, with a slope of ${shortNumber(slope)}.`,
      legend: [],
      charts: [
        {
          x: { label: titleOf(variable) },
          y: { label: 'Spatial lag' },
          marks: [
            zeroRule('x'),
            zeroRule('y'),
            { kind: 'points', role: 0, cloud: true, data },
            { kind: 'segments', role: 'ink', data: [{ x1: min, y1: slope * min, x2: max, y2: slope * max }] },
          ],
        },
      ],
    };
    return {
      details: [],
      figures: [figure],
      warnings: weightsOver(dataset.neighbours(), dataset.whole).warnings,
      stats: { slope },
      resolved: { variable },
    };
  },
});

export const map = defineDescription({
  id: 'map',
  label: 'Map',
  help: 'A variable on a GeoJSON map. For residuals or effects, first add them to the data from their model.',
  options: {
    ...variableOption,
    period: option(z.int().min(1).optional(), 'period', {
      label: 'Period',
      help: 'Counted from the first, which is 1.',
      whenAbsent: 'the last',
    }),
  },
  run(dataset, { variable = quoteName(defaultVariable(dataset, 'variable')), period }, { titleOf }) {
    const { areas } = dataset.neighbours();
    if (!areas)
      throw new Refusal('neighbours', 'A map needs a GeoJSON file. Choose one as the file of the neighbours.', {
        field: 'neighbours',
      });
    const { sample, values } = seriesOf(dataset, variable);
    const { periods } = dataset.sample;
    const name = periods.nameOf(Math.min(period ?? Infinity, periods.count) - 1);
    const { units } = dataset.panel;
    const shown = new Float64Array(units.count).fill(NaN);
    values.forEach(
      (value, i) =>
        sample.periods.nameOf(sample.periods.codes[i]) === name && (shown[units.codes[sample.rows[i]]] = value),
    );
    return {
      details: [],
      figures: [
        choropleth(areas, shown, values, units.nameOf, `${titleOf(variable)} (${titleOf(timeLabel(sample))} ${name})`),
      ],
      warnings: [],
      resolved: { variable },
    };
  },
});
