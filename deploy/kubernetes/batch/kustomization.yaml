# Apart from the services, because a Job starts when it is applied and cannot be changed after.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: certiblock
resources:
  - job.yaml
images:
  - { name: certiblock, newTag: 0.1.0 }
