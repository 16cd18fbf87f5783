import { dot, sum } from '../../../numerics/algebra/vectors.ts';
import { Point, type Density } from '../densities/density.ts';
import { indexOf, Information, summed, type IndexData, type Likelihood } from './likelihood.ts';

export function pooledLikelihood(data: IndexData, density: Density): Likelihood {
  const { columns, weights } = data;
  const first = columns.length;
  const point = new Point();
  return (parameters) => {
    density.use(parameters.slice(first));
    const index = indexOf(data, parameters);
    const [slopes, curvatures] = [new Float64Array(index.length), new Float64Array(index.length)];
    const auxiliary = density.auxiliary.map(() => new Float64Array(index.length));
    const information = new Information(columns, parameters.length);
    let value = 0;
    for (let i = 0; i < index.length; i++) {
      const weight = weights ? weights[i] : 1;
      density.at(i, index[i], point);
      value += weight * point.value;
      slopes[i] = weight * point.m;
      curvatures[i] = -weight * point.mm;
      if (point.placeA >= 0) {
        auxiliary[point.placeA][i] = weight * point.a;
        information.addCross(first + point.placeA, i, -weight * point.ma);
      }
      if (point.placeB >= 0) {
        auxiliary[point.placeB][i] = weight * point.b;
        information.addCross(first + point.placeB, i, -weight * point.mb);
      }
      information.addAuxiliary(point, weight);
    }
    return {
      value,
      gradient: [...columns.map((column) => dot(column, slopes)), ...auxiliary.map(sum)],
      information: information.finished(curvatures),
      scores: (clusters) => [
        ...columns.map((column) => summed(column, clusters, slopes)),
        ...auxiliary.map((column) => summed(column, clusters)),
      ],
    };
  };
}
