import {
  clustersOf,
  rCall,
  stataCommand,
  stataErrors,
  stataVariables,
  type Code,
  type ModelWords,
} from '../../model/code/declaration.ts';
import { referencesOf, type DidOptions } from './options.ts';

const ON_THE_AXIS = 'The cohort must be written as the time variable of this script is, with 0 for never.';

const optionsOf = ({ options }: ModelWords): DidOptions => options as DidOptions;

export const didCode: Code<ModelWords> = {
  r(model) {
    const { handle, unit, time, outcome, regressors, rows } = model;
    const options = optionsOf(model);
    const { method, aggregate, treatment, firstTreated, weights } = options;
    if (model.vcov.type !== 'cluster' || (method === 'twoway' && options.window) || method === 'two-stage')
      return undefined;
    const cohort = `${handle}_cohort`;
    const define = firstTreated
      ? `d$${cohort} <- with(d, ifelse(is.na(${model.variable(firstTreated)}) | ${model.variable(firstTreated)} == 0, Inf, ${model.variable(firstTreated)}))`
      : `d$${cohort} <- with(d, ave(ifelse(${model.variable(String(treatment))} %in% 1, ${time}, Inf), ${unit}, FUN = min))`;
    const caveats = [
      firstTreated && time !== model.data.dataset.panel.timeName && ON_THE_AXIS,
      model.fit.findings.warnings?.some((text) => text.includes('left out')) &&
        'Filter out first what Panelist has left out.',
    ];
    if (method === 'callaway-santanna') {
      const call = rCall(
        'att_gt',
        `"${outcome}"`,
        `"${time}"`,
        `"${unit}"`,
        `"${cohort}"`,
        `~ ${regressors.join(' + ') || 1}`,
        `data = ${rows}`,
        `control_group = "${options.controls.replaceAll('-', '')}"`,
        `base_period = "${options.basePeriod}"`,
        `est_method = "${{ 'doubly-robust': 'dr', regression: 'reg', weighting: 'ipw' }[options.adjustment]}"`,
        'bstrap = FALSE',
        'cband = FALSE',
      );
      const type = { simple: 'simple', event: 'dynamic', cohort: 'group', calendar: 'calendar', 'cohort-time': '' }[
        aggregate
      ];
      return {
        lines: [
          define,
          `d$${cohort}[is.infinite(d$${cohort})] <- 0`,
          `${handle} <- ${call}`,
          `summary(${type ? `aggte(${handle}, type = "${type}")` : handle})`,
        ],
        needs: ['did'],
        caveats: [...caveats, clustersOf(model)[0] !== unit && 'These errors are clustered by unit.'],
      };
    }
    if (aggregate === 'calendar') return undefined;
    const references = referencesOf(options).join(', ');
    const term =
      method === 'sun-abraham'
        ? `sunab(pmin(${cohort}, 1e6), ${time}, ref.p = c(${references}))`
        : aggregate === 'event'
          ? `i(pmax(${time} - ${cohort}, -1e6), ref = c(${references}, -1e6))`
          : treatment
            ? model.variable(treatment)
            : `I(${time} >= ${cohort})`;
    const call = rCall(
      'feols',
      `${outcome} ~ ${[term, ...regressors].join(' + ')} | ${unit} + ${time}`,
      rows,
      `vcov = ~ ${clustersOf(model).join(' + ')}`,
      weights && `weights = ~ ${model.variable(weights)}`,
      'fixef.rm = "none"',
    );
    const averaging =
      method === 'sun-abraham' &&
      { simple: 'agg = "att"', cohort: 'agg = "cohort"', 'cohort-time': 'agg = FALSE', event: '' }[aggregate];
    return { lines: [define, `${handle} <- ${call}`, rCall('summary', handle, averaging)], needs: ['fixest'], caveats };
  },
  stata(model) {
    const { method, aggregate, treatment, firstTreated, weights, controls, basePeriod, adjustment } = optionsOf(model);
    if (method === 'twoway' && aggregate === 'simple' && treatment) {
      const variables = stataVariables({ ...model, regressors: [model.variable(treatment), ...model.regressors] });
      return {
        lines: [
          stataCommand(
            `reghdfe ${variables}${weights ? ` [aweight = ${model.variable(weights)}]` : ''}`,
            `absorb(${model.unit} ${model.time})`,
            stataErrors(model),
            'keepsingletons',
          ),
        ],
        needs: ['reghdfe'],
      };
    }
    if (method !== 'callaway-santanna') return undefined;
    const cohort = `${model.handle}_cohort`;
    const define = firstTreated
      ? `generate ${cohort} = ${model.variable(firstTreated)}`
      : `egen ${cohort} = min(cond(${model.variable(String(treatment))} == 1, ${model.time}, .)), by(${model.unit})`;
    const line = stataCommand(
      `csdid ${stataVariables(model)}`,
      `ivar(${model.unit}) time(${model.time}) gvar(${cohort})`,
      `method(${{ 'doubly-robust': 'dripw', regression: 'reg', weighting: 'stdipw' }[adjustment]})`,
      controls === 'not-yet-treated' && 'notyet',
      basePeriod === 'universal' && 'long2',
      aggregate !== 'cohort-time' && `agg(${aggregate === 'cohort' ? 'group' : aggregate})`,
      clustersOf(model)[0] !== model.unit && `cluster(${clustersOf(model)[0]})`,
    );
    return {
      lines: [define, `replace ${cohort} = 0 if missing(${cohort})`, line],
      needs: ['drdid', 'csdid'],
      caveats: [firstTreated && model.time !== model.data.dataset.panel.timeName && ON_THE_AXIS],
    };
  },
};
