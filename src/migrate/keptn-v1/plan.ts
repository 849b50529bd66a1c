import * as path from 'node:path';
import { Target } from './conditions';
import { translateObjective, translateValue, Translation } from './objective';
import { migrateQuery, Obstacle, providerOfQuery, Query } from './query';
import { providerOfFolder, SliFile, SloFile } from './read-files';
import { Percentages, percentagesFor, Stake } from './total-score';
import { Field, quote } from '../../input/field';
import { tidyName } from '../../keptn/names';
import { SliProvider } from '../../keptn-v1/slo/provider';
import { itemsOf } from '../../keptn-v1/yaml-file';
import { parseMark } from '../../scoring/slo-criteria';
import { isInformational, SloObjectiveSpec, weightOf } from '../../scoring/slo-spec';
import { Fidelity, Outcome } from '../migration';
import { uniqueName } from '../typescript';

export interface SloMigrationOptions {
  /** The name of the AnalysisDefinition, which also starts those of its templates. */
  readonly name?: string;
  /** The KeptnMetricsProvider that the cluster has. By default it is named after its type. */
  readonly provider?: string;
  /** By default it follows from the sli.yaml's folder, or else from its queries. */
  readonly providerType?: SliProvider;
  /** A PromQL duration. */
  readonly baselineOffset: string;
}

export interface TemplatePlan {
  readonly name: string;
  readonly provider: string;
  readonly query: string;
  readonly args: string[];
}

export interface ObjectivePlan {
  /** What it was in the slo.yaml. */
  readonly original: SloObjectiveSpec;
  readonly outcome: Outcome;
  readonly template: TemplatePlan;
  readonly target: Target;
  readonly weight: number;
  readonly key: boolean;
}

export interface DefinitionPlan extends Percentages {
  readonly name: string;
  readonly objectives: ObjectivePlan[];
}

/** Leaves room for a prefix and a suffix within a Kubernetes name. */
function objectName(text: string, otherwise: string): string {
  return tidyName(text.replace(/\./g, '-').slice(0, 100)) || otherwise;
}

/** The objects that slo.yaml and sli.yaml files become, as plain data, and how well each objective carries over. */
export class AnalysisPlan {
  public readonly templates: TemplatePlan[] = [];
  public readonly definitions: DefinitionPlan[] = [];
  public readonly outcomes: Outcome[] = [];
  /** The slo.yaml files of which no objective with points is left. */
  public readonly pointless: string[] = [];

  private readonly templatesByQuery = new Map<string, TemplatePlan>();
  private readonly templateNames = new Set<string>();
  private readonly definitionNames = new Set<string>();
  private readonly used = new Map<SliFile, Set<string>>();

  constructor(slos: SloFile[], slis: SliFile[], private readonly options: SloMigrationOptions) {
    slis.forEach(sli => this.used.set(sli, new Set()));
    slos.forEach(slo => this.addSlo(slo, slos.length > 1));
    for (const sli of slis) {
      const filter = slos.find(slo => slo.slis.includes(sli))?.spec.filter;
      for (const field of sli.document.get('indicators').entries().filter(each => each.text && !this.used.get(sli)!.has(each.key))) {
        const query = migrateQuery(field.key, field.text!, this.providerOf(sli), filter);
        const notes = slos.length > 0 ? ['no objective uses it, so it becomes only a template'] : [];
        this.add(field, field.key, options.name, query, translateValue, notes);
      }
    }
  }

  private addSlo(slo: SloFile, several: boolean): void {
    const { file } = slo.document;
    const base = file === '<stdin>' ? 'slo' : path.parse(file).name;
    const own = objectName(several && base === 'slo' ? path.basename(path.resolve(file, '..')) : base, 'slo');
    const name = uniqueName(several ? [this.options.name, own].filter(Boolean).join('-') : this.options.name ?? own, this.definitionNames, '-');
    const fields = itemsOf(slo.document.get('objectives'));
    const objectives = slo.spec.objectives!.flatMap((original, index): ObjectivePlan[] => {
      const weight = isInformational(original) ? 0 : weightOf(original);
      const key = weight !== 0 && original.key_sli === true;
      const added = this.add(fields[index], original.sli, several ? name : this.options.name, this.queryOf(slo, original.sli),
        query => translateObjective(original, query, this.options.baselineOffset), key ? ['a key SLI'] : []);
      return added ? [{ ...added, original, weight, key }] : [];
    });
    const stakes = objectives.filter(each => each.weight > 0).map(({ weight, key, target }) => ({ weight, key, canWarn: target.warning !== undefined }));
    if (stakes.length === 0) {
      this.pointless.push(file);
    } else {
      this.definitions.push({ name, objectives, ...this.totalScore(slo, stakes) });
    }
  }

  private totalScore({ document, spec }: SloFile, stakes: Stake[]): Percentages {
    const marks = { pass: parseMark(spec.total_score!.pass!)!, warning: parseMark(spec.total_score!.warning ?? '') };
    const { exact, ...percentages } = percentagesFor(marks, stakes);
    const { passPercentage: pass, warningPercentage: warning } = percentages;
    if (pass !== marks.pass || warning !== marks.warning) {
      const effect = exact ? 'every reachable score keeps its result' : 'some scores get another result';
      this.report(document.get('total_score'), 'total_score', exact ? 'exact' : 'approximated',
        [`an Analysis needs two whole marks, so it passes at ${pass}% and warns at ${warning}%`, effect]);
    }
    return percentages;
  }

  private providerOf({ document, spec }: SliFile): SliProvider {
    return this.options.providerType ?? providerOfFolder(document.file)
      ?? Object.values(spec.indicators).map(providerOfQuery).find(each => each !== SliProvider.PROMETHEUS) ?? SliProvider.PROMETHEUS;
  }

  private queryOf({ slis, spec }: SloFile, name: string): Query | Obstacle {
    const providers = new Set(slis.map(sli => this.providerOf(sli)));
    const definers = slis.filter(sli => Object.hasOwn(sli.spec.indicators, name));
    definers.forEach(sli => this.used.get(sli)!.add(name));
    if (new Set(definers.map(sli => this.providerOf(sli))).size > 1) {
      return { obstacle: `${definers.map(sli => quote(sli.document.file)).join(' and ')} define it for different providers; pass the files of one` };
    }
    const sli = definers.at(-1);
    const fallback = this.options.providerType ?? (providers.size === 1 ? [...providers][0] : SliProvider.PROMETHEUS);
    return migrateQuery(name, sli?.spec.indicators[name] ?? '', sli ? this.providerOf(sli) : fallback, spec.filter);
  }

  /** Translates an objective or a lone SLI, reports it, and adds its template unless an equal one is there. */
  private add(
    field: Field, sli: string, prefix: string | undefined, query: Query | Obstacle, translate: (query: Query) => Translation | Obstacle, notes: string[] = [],
  ): Pick<ObjectivePlan, 'outcome' | 'template' | 'target'> | undefined {
    const translation = 'obstacle' in query ? query : translate(query);
    if ('obstacle' in translation) {
      this.report(field, sli, 'not migrated', [...notes, translation.obstacle]);
      return undefined;
    }
    const { provider: type, args, unfilled } = query as Query;
    const name = [prefix, objectName(sli, 'sli'), translation.givesShare && 'points'].filter(Boolean).join('-');
    const provider = this.options.provider ?? type;
    const identity = JSON.stringify([name, provider, translation.query]);
    let template = this.templatesByQuery.get(identity);
    if (template === undefined) {
      template = { name: uniqueName(name, this.templateNames, '-'), provider, query: translation.query, args };
      this.templatesByQuery.set(identity, template);
      this.templates.push(template);
    }
    const stays = unfilled.length > 0 ? [`nothing fills ${unfilled.join(', ')}, which stays in the query`] : [];
    return { outcome: this.report(field, sli, translation.fidelity, [...notes, ...translation.notes, ...stays]), template, target: translation.target };
  }

  private report({ file, line }: Field, subject: string, fidelity: Fidelity, notes: string[]): Outcome {
    const outcome = { file, line, subject, fidelity, note: notes.join('; ') };
    this.outcomes.push(outcome);
    return outcome;
  }
}
