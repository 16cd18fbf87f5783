import * as z from 'zod';
import { notice, isGrave } from '../../base/notice.ts';
import { blaming } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { type Fit } from '../../model/fitting/fit.ts';
import { assessInstruments } from '../../model/instruments/instrument-assessment.ts';
import { choice, list, option } from '../../base/options.ts';
import { parseRestrictions, restrictionInWords } from '../../model/inference/restrictions.ts';
import type { ModelData } from '../../model/design/selection.ts';
import type { Statistic } from '../../model/inference/wald.ts';
import { identity, sandwich, type Matrix } from '../../numerics/algebra/matrix.ts';
import { equationSchema, fitEquations, isThreeStage, type Equation, type SystemSpec } from './equations.ts';
import { randomOmega, transformedOmega, type Omega } from './omega.ts';
import { restrict } from './restrict.ts';
import { solveSystem } from './solve.ts';
import { classicalOnly } from '../../model/covariance/index.ts';
import { indexEffects } from '../../model/design/effects.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { type Stats, type Detail, type Findings, titled, type Titled } from '../../model/declaring/findings.ts';
import { effectsOf } from '../../model/declaring/form.ts';
import { systemCode } from './code.ts';
import type { TitleOf } from '../../data/expression/words.ts';

const TRANSFORMS = { random: 'Random effects', pooled: 'Pooled', within: 'Fixed effects', between: 'Between' };
const PREFIXES = { random: 'RE ', pooled: '', within: 'FE ', between: 'Between ' };

function byEquation(names: string[], matrix: Matrix): Stats {
  return Object.fromEntries(
    names.map((name, g) => [name, Object.fromEntries(names.map((other, h) => [other, matrix[g][h]]))]),
  );
}

function covarianceDetails(names: string[], { idiosyncratic, random }: Omega): Titled<Detail>[] {
  const table =
    (of: string, matrix: Matrix): Titled<Detail> =>
    (titleOf) => ({
      title: `Covariance of the ${of} across equations`,
      header: ['Equation', ...names.map(titleOf)],
      rows: matrix.map((row, g) => [titleOf(names[g]), ...row]),
    });
  return [table('errors', idiosyncratic), ...(random ? [table('unit effects', random.unit)] : [])];
}

function restrictionDetail(restrictions: string[], { statistic, pValue = 1 }: Statistic): Detail {
  return {
    title: 'Restrictions imposed',
    header: ['Test', 'Statistic', 'Distribution', 'p'],
    rows: [['Wald, before imposing them', statistic, `chi-square(${restrictions.length})`, { pValue }]],
    note: `${restrictions.join('; ')}. A small p-value says that the data contradict them.`,
  };
}

/** The diagnostics of an instrumented equation, as fitted alone. */
function assessEquation({ name, design, alone }: Equation): Required<Pick<Findings, 'warnings' | 'details'>> {
  const { warnings = [], details = [] } =
    design.endogenous.size > 0 ? assessInstruments(alone, { type: 'classical' }) : {};
  return {
    warnings: warnings.map((warning) => notice('in-equation', isGrave(warning))`In the equation "${name}": ${warning}`),
    details: details.map((each) => (titleOf) => {
      const detail = titled(each, titleOf);
      return { ...detail, title: `${detail.title} (${titleOf(name)}, fitted alone)` };
    }),
  };
}

function negativeWarning(names: string[], { random }: Omega): string[] {
  const negative = names.filter((_, g) => random && random.unit[g][g] < 0);
  return negative.length > 0
    ? [
        `The variance of the unit effects came out negative in ${listed(negative)}, and is used as it is. Compare the pooled system.`,
      ]
    : [];
}

function fitSystem(data: ModelData, { restrictions = [], ...spec }: SystemSpec & { restrictions?: string[] }): Fit {
  const { transform } = spec;
  const equations = fitEquations(data, spec);
  const names = equations.map(({ name }) => name);
  const terms = equations.flatMap(({ name, regressors }) =>
    regressors.map((regressor) => `[${name}]${regressor.name}`),
  );
  const parsed = blaming('restrictions', () => parseRestrictions(restrictions, terms));
  const omega = transform === 'random' ? randomOmega(equations) : transformedOmega(equations);
  const free = solveSystem(equations, omega);
  const restricted = restrictions.length > 0 ? blaming('restrictions', () => restrict(free, parsed)) : undefined;
  const { estimates, root } = restricted ?? free;
  const [{ design, alone }] = equations;
  const technique = isThreeStage(spec) ? '3SLS' : 'SUR';
  const entry = ({ random: 'random', within: 'absorbed', pooled: undefined, between: undefined } as const)[transform];
  return {
    design,
    terms,
    estimates,
    dropped: equations.flatMap((equation) => equation.alone.dropped.map((term) => `[${equation.name}]${term}`)),
    sample: design.sample,
    nobs: alone.nobs,
    dfResidual: equations.reduce((total, equation) => total + equation.alone.dfResidual, restrictions.length),
    covariance: classicalOnly(sandwich(root, identity(terms.length))),
    form: {
      label: `${TRANSFORMS[transform]} ${technique}`,
      abbreviation: PREFIXES[transform] + technique,
      effects: entry ? effectsOf(indexEffects(design.sample, 'unit'), entry) : [],
      observations: transform === 'between' ? 'unit means' : undefined,
      equations: equations.map((own) => ({ name: own.name, design: own.design, dropped: own.alone.dropped })),
    },
    findings: {
      stats: {
        covIdiosyncratic: byEquation(names, omega.idiosyncratic),
        covUnit: omega.random && byEquation(names, omega.random.unit),
      },
      warnings: negativeWarning(names, omega),
      notes: [
        `The observations are ${transform === 'between' ? 'unit means' : 'rows'}, counted once for ${counted(names.length, 'equation')}.`,
      ],
    },
    assess() {
      const assessments = equations.map(assessEquation);
      return {
        warnings: assessments.flatMap(({ warnings }) => warnings),
        details: [
          ...(restricted
            ? [
                (titleOf: TitleOf) =>
                  restrictionDetail(
                    restrictions.map((source) => restrictionInWords(source, terms, titleOf)),
                    restricted.test,
                  ),
              ]
            : []),
          ...covarianceDetails(names, omega),
          ...assessments.flatMap(({ details }) => details),
        ],
      };
    },
  };
}

export const system = defineEstimator({
  id: 'system',
  label: 'System of equations (SUR, 3SLS)',
  abbreviation: 'System',
  aliases: 'sureg reg3 systemfit, SUR 3SLS, seemingly unrelated, simultaneous equations',
  group: 'Instruments and systems',
  help: 'Fits several equations with correlated errors together: SUR, or 3SLS if any has endogenous regressors.',
  citation: 'Zellner (1962); Avery (1977); Baltagi (1981)',
  covariances: ['classical'],
  options: {
    equations: option(z.array(equationSchema).min(1), 'equations', {
      label: 'Equations',
      help: 'Each has a name and a formula, and may have endogenous regressors and instruments.',
    }),
    transform: choice(TRANSFORMS, { label: 'Unit effects', help: 'How every equation treats the units.' }),
    method: choice(
      { 'swamy-arora': 'Swamy-Arora', nerlove: 'Nerlove' },
      {
        label: 'Variance components',
        help: 'How the variances are estimated when each equation is first fitted alone.',
        advanced: true,
        when: { transform: ['random'] },
      },
    ),
    restrictions: list('restrictions', {
      label: 'Restrictions',
      help: 'Linear equations to impose on the coefficients, which are written [equation]term.',
    }),
  },
  code: { ...systemCode, stataRenames: true },
  fit: fitSystem,
});
