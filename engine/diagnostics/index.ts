import { crossSectionalDependence } from './across-units/cross-sectional-dependence.ts';
import { modifiedWald } from './across-units/modified-wald.ts';
import { white } from './across-units/white.ts';
import { kao, pedroni, westerlund } from './cointegration/tests.ts';
import { angristNewey } from './correlated-effects/angrist-newey.ts';
import { chamberlain } from './correlated-effects/chamberlain.ts';
import { hausman } from './correlated-effects/hausman.ts';
import { mundlakTest } from './correlated-effects/mundlak.ts';
import type { Test } from './declaration.ts';
import { preTrend } from './did/pre-trend.ts';
import { wildBootstrap } from './did/wild-bootstrap.ts';
import { arellanoBond } from './dynamic/arellano-bond.ts';
import { differenceInHansen } from './dynamic/difference-in-hansen.ts';
import { breuschPagan } from './effects/breusch-pagan.ts';
import { effectsRegression } from './effects/effects-regression.ts';
import { fEffects } from './effects/f-effects.ts';
import { gourierouxHollyMonfort } from './effects/gourieroux-holly-monfort.ts';
import { honda } from './effects/honda.ts';
import { kingWu } from './effects/king-wu.ts';
import { lastingEffects } from './effects/lasting-effects.ts';
import { wooldridgeUnobserved } from './effects/wooldridge-unobserved.ts';
import { nonlinear } from './hypotheses/nonlinear.ts';
import { wald } from './hypotheses/wald.ts';
import { andersonRubin } from './instruments/anderson-rubin.ts';
import { effectiveF } from './instruments/effective-f.ts';
import { firstStageTest } from './instruments/first-stage.ts';
import { kleibergenPaap } from './instruments/kleibergen-paap.ts';
import { hansen, sargan } from './instruments/overidentification.ts';
import { wuHausman } from './instruments/wu-hausman.ts';
import { overdispersionLr, randomEffectLr } from './likelihood/boundary.ts';
import { margins } from './margins/margins.ts';
import { uShape } from './margins/u-shape.ts';
import { groupDifference } from './robustness/group-difference.ts';
import { influence } from './robustness/influence.ts';
import { oster } from './robustness/oster.ts';
import { specificationCurve } from './robustness/specification-curve.ts';
import { baltagiLi } from './serial/baltagi-li.ts';
import { baltagiWu } from './serial/baltagi-wu.ts';
import { beraSosaEscuderoYoon } from './serial/bera-sosa-escudero-yoon.ts';
import { bhargava } from './serial/bhargava.ts';
import { breuschGodfrey } from './serial/breusch-godfrey.ts';
import { durbinWatson } from './serial/durbin-watson.ts';
import { lrEffects, lrSerial } from './serial/likelihood-ratio.ts';
import { wooldridgeFirstDifference } from './serial/wooldridge-first-difference.ts';
import { wooldridgeWithin } from './serial/wooldridge-within.ts';
import { bacon } from './did/bacon.ts';
import { rawMeans } from './did/raw-means.ts';
import { likelihoodRatio, spatialHausman } from './spatial/comparisons.ts';
import { localCd, randomisedW } from './spatial/local-dependence.ts';
import { baltagiSongJungKoh, baltagiSongKoh } from './spatial/score-tests.ts';
import { spatialLm } from './spatial/spatial-lm.ts';
import { jarqueBera } from './specification/jarque-bera.ts';
import { reset } from './specification/reset.ts';
import { vif } from './specification/vif.ts';
import { cips } from './time-series/cips.ts';
import { cointegration } from './time-series/cointegration.ts';
import { dumitrescuHurlin } from './time-series/dumitrescu-hurlin.ts';
import { fisher } from './time-series/fisher.ts';
import { granger } from './time-series/granger.ts';
import { hadri } from './time-series/hadri.ts';
import { imPesaranShin } from './time-series/im-pesaran-shin.ts';
import { levinLinChu } from './time-series/levin-lin-chu.ts';
import { parameterConstancy, poolability } from './time-series/poolability.ts';
import { slopeHomogeneity } from './time-series/slope-homogeneity.ts';

/** In the order of the picker. */
export const TESTS: readonly Test[] = [
  fEffects,
  breuschPagan,
  honda,
  kingWu,
  gourierouxHollyMonfort,
  wooldridgeUnobserved,
  lastingEffects,
  lrEffects,
  effectsRegression,
  hausman,
  mundlakTest,
  chamberlain,
  angristNewey,
  wooldridgeFirstDifference,
  wooldridgeWithin,
  beraSosaEscuderoYoon,
  baltagiLi,
  lrSerial,
  breuschGodfrey,
  durbinWatson,
  bhargava,
  baltagiWu,
  crossSectionalDependence,
  modifiedWald,
  white,
  firstStageTest,
  kleibergenPaap,
  effectiveF,
  andersonRubin,
  wuHausman,
  sargan,
  hansen,
  preTrend,
  bacon,
  rawMeans,
  arellanoBond,
  differenceInHansen,
  randomEffectLr,
  overdispersionLr,
  poolability,
  parameterConstancy,
  slopeHomogeneity,
  levinLinChu,
  imPesaranShin,
  fisher,
  hadri,
  cips,
  dumitrescuHurlin,
  granger,
  pedroni,
  kao,
  westerlund,
  cointegration,
  spatialLm,
  localCd,
  randomisedW,
  baltagiSongKoh,
  baltagiSongJungKoh,
  spatialHausman,
  likelihoodRatio,
  wald,
  nonlinear,
  wildBootstrap,
  groupDifference,
  margins,
  uShape,
  vif,
  reset,
  jarqueBera,
  influence,
  oster,
  specificationCurve,
];
