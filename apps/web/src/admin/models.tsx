import { Loaded } from '../parts/notices';
import { Facts } from '../parts/facts';
import { useModels } from '../api/queries';

export function Models() {
  return (
    <>
      <p className="muted">
        Models are YAML files on the server. A folder of your own is named in SCRINIUM_MODELS.
      </p>
      <Loaded query={useModels()}>
        {(models) =>
          models.map((model) => (
            <details className="fold" key={model.id}>
              <summary>
                {model.id} <small>{model.description}</small>
              </summary>
              <Facts
                rows={{
                  Extends: [model.extends],
                  Datastreams: Object.entries(model.datastreams).map(
                    ([id, { occurs, formats = [] }]) =>
                      `${id} (${occurs}) ${formats.map(({ mimeType }) => mimeType).join(', ')}`,
                  ),
                  Relations: model.relations.map(
                    ({ predicate, target = 'anything', occurs }) => `${predicate} to ${target} (${occurs})`,
                  ),
                  Members: model.members.map(
                    ({ models: allowed = ['any'], occurs }) => `${allowed.join(' or ')} (${occurs})`,
                  ),
                  Disseminators: [model.disseminators.join(', ')],
                }}
              />
            </details>
          ))
        }
      </Loaded>
    </>
  );
}
