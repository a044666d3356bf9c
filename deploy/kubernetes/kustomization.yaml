# The three services and the hourly sweep. docs/operations.md says what to set up first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: certiblock
resources:
  - namespace.yaml
  - checker.yaml
  - optimizer.yaml
  - oracle.yaml
  - network-policies.yaml
  - storage.yaml
  - sweep.yaml
# Give each a newName in your registry.
images:
  - { name: certiblock, newTag: 0.1.0 }
  - { name: certiblock-checker, newTag: 0.1.0 }
  - { name: certiblock-oracle, newTag: 0.1.0 }
